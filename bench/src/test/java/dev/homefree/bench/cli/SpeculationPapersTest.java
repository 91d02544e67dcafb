package dev.homefree.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class SpeculationPapersTest {
  @ParameterizedTest
  @CsvSource({"sle, 5", "speculative-sync, 7"})
  void judgesEveryClaimRepeatably(String paper, int claims) {
    String command = "reproduce " + paper + " --scale small --format json";
    Invocation run = Invocation.of(command);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.json()).hasSize(claims);
    assertThat(run.out()).doesNotContain("NaN").isEqualTo(Invocation.of(command).out());
  }
}
