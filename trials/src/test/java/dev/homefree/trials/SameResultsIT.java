package dev.homefree.trials;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The agent with no options changes no result, and says nothing. */
class SameResultsIT {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "application.WebServer",
        "application.Database",
        "application.Search",
        "plain.Router",
        "plain.OrderBook"
      })
  @Timeout(600)
  void underLoad(String program) throws Exception {
    List<String> command = Jvm.driving("lib", program, 4, "count", 20_000);
    Jvm.Result plain = Jvm.run(command);
    Jvm.Result usual = Jvm.run(Jvm.withAgent(command));
    // Few of their locks are contended enough to turn hot, so make every one try.
    Jvm.Result eager =
        Jvm.run(Stream.concat(Stream.of(Jvm.AGENT + "=warmup=0"), command.stream()).toList());

    assertThat(List.of(usual.out(), eager.out())).containsOnly(plain.out());
    assertThat(List.of(usual.err(), eager.err())).allMatch(err -> !err.contains("homefree"));
    assertThat(usual.err()).hasLineCount((int) plain.err().lines().count());
  }
}
