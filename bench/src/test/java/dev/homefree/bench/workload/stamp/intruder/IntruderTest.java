package dev.homefree.bench.workload.stamp.intruder;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.Tx;
import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.Measurement;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Meter;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Runs;
import dev.homefree.bench.workload.Settings;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IntruderTest {
  private static final Map<String, String> TINY =
      Map.of("flows", "80", "flow-length", "8", "attacks", "30");

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "reentrant", "hle-scm", "slr"})
  void isRightOnRealThreads(String scheme) throws InterruptedException {
    Measurement measured = Runs.verified(tiny(), scheme, Clock.REAL);

    assertThat(measured.result()).containsEntry("flows", 80L);
    assertThat((Long) measured.result().get("attacksFound")).isBetween(1L, 79L);
    assertThat(measured.sections().speculative() + measured.sections().nonSpeculative())
        .isEqualTo(measured.operations());
  }

  @ParameterizedTest
  @ValueSource(strings = {"hle-scm", "slr"})
  void simulatesTheSameRunTwice(String scheme) throws InterruptedException {
    assertThat(Runs.verified(tiny(), scheme, Clock.SIMULATED))
        .isEqualTo(Runs.verified(tiny(), scheme, Clock.SIMULATED));
  }

  @ParameterizedTest
  @CsvSource({"flows,1000000", "flows,0", "flow-length,257", "attacks,101"})
  void refusesAValuePastItsLimit(String option, String value) {
    assertThatThrownBy(
            () -> new Intruder().load(Settings.of(Map.of("preset", "full", option, value), 1)))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("--" + option);
  }

  @Test
  void refusesSize() {
    assertThatThrownBy(() -> new Intruder().load(new Settings(8, 0, 0, null, 1, null)))
        .hasMessageContaining("--size does not apply");
  }

  @Test
  void findsEverySignatureInsideOtherText() {
    assertThat(Detector.SIGNATURES)
        .hasSize(71)
        .allSatisfy(
            signature -> {
              assertThat(signature)
                  .matches("[a-z]+")
                  .hasSizeGreaterThanOrEqualTo(Detector.SHORTEST_SIGNATURE);
              assertThat(
                      Detector.isAttack(
                          "1 " + signature.toUpperCase(Locale.ROOT) + "!", Meter.NONE))
                  .isTrue();
            });
  }

  @Test
  void rejectsWrongVerdicts() {
    var traffic = new Traffic(1, 4, 100, 1);
    var decoder = new Decoder(Meter.NONE);
    traffic.packets().forEach(packet -> decoder.accept(Tx.plain(), packet));
    String payload = requireNonNull(decoder.pollComplete(Tx.plain())).payload();
    var right = new Verdict(0, payload, true);
    traffic.verify(List.of(right));

    assertThatThrownBy(() -> traffic.verify(List.of())).hasMessageContaining("never scanned");
    assertThatThrownBy(() -> traffic.verify(List.of(right, right))).hasMessageContaining("twice");
    assertThatThrownBy(() -> traffic.verify(List.of(new Verdict(0, payload, false))))
        .hasMessageContaining("missed attack");
    assertThatThrownBy(() -> traffic.verify(List.of(new Verdict(0, payload + "x", true))))
        .hasMessageContaining("reassembled wrongly");
  }

  private static LockProblem tiny() {
    return new Intruder().load(Settings.of(TINY, 1));
  }
}
