package dev.homefree.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.bench.run.LocalHarness;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class ReproduceCommandTest {
  @TempDir Path folder;

  @Test
  void judgesEveryFigureAndDrawsIt() throws IOException {
    Path page = folder.resolve("page.html");
    Invocation run =
        Invocation.of(
            new LocalHarness(),
            true,
            "reproduce",
            "hle-scm",
            "--scale=small",
            "--format=json",
            "--html=" + page);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.json().stream().map(row -> row.get("figure").getAsString()).distinct())
        .containsExactly("2.1", "3.1", "3.3", "3.4", "5.1", "5.2", "5.3", "5.4");
    assertThat(run.json().get(0).keySet())
        .containsExactly(
            "paper",
            "figure",
            "claim",
            "published",
            "measured",
            "holds",
            "central",
            "calibration",
            "direction",
            "measuredLonger",
            "command");
    assertThat(run.json().get(0).get("holds").getAsBoolean()).isTrue();
    assertThat(run.err()).contains("[####", "figure 5.2");
    assertThat(Files.readString(page))
        .contains(
            "Figure 5.3", "vacation-low", "class='timeline'", "Aborts by cause", "Hottest lines")
        .doesNotContain("NaN");
  }

  @Test
  void theSeedAloneDecidesTheOutput() {
    String command = "reproduce hle-scm --scale small --figure 5.1 --format csv";
    Invocation first = Invocation.of(command);

    assertThat(first.out()).startsWith("paper,figure,claim");
    assertThat(Invocation.of(command)).isEqualTo(first);
    assertThat(Invocation.of(command + " --seed 2").out()).isNotEqualTo(first.out());
  }

  @ParameterizedTest
  @CsvSource({
    "nobody, hle-scm",
    "hle-scm --figure 9.9, --figure",
    "hle-scm --scale huge, --scale",
    "all --figure 3.1, --figure",
    "hle-scm --html ., --html"
  })
  void refusesBeforeRunning(String options, String named) {
    Invocation run = Invocation.of("reproduce " + options);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(named).hasLineCount(1);
    assertThat(run.out()).isEmpty();
  }
}
