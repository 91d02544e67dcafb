package dev.homefree.bench.workload.stamp.yada;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.Runs;
import dev.homefree.bench.workload.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class YadaTest {
  /** Beside the checkout. Tests run in the module's folder. */
  private static final Path STAMP = Path.of("../../shared/data/stamp/yada");

  private static final Settings TINY = Settings.of(Map.of("points", "60"), 1);

  @ParameterizedTest
  @CsvSource({"633.2, 20, 1264, 438", "ttimeu10000.2, 15, 19998, 2931"})
  void startsFromStampsFigures(String name, String angle, long elements, long bad)
      throws InterruptedException {
    assumeTrue(Files.exists(STAMP), "STAMP's inputs are not beside the checkout");
    var arguments = new Arguments(Map.of("angle", angle));
    var settings = new Settings(null, 0, 0, null, 1, STAMP.resolve(name), null, arguments);

    assertThat(Runs.answered(new Yada().load(settings), "adaptive", Clock.REAL).result())
        .containsEntry("initialElements", elements)
        .containsEntry("initialBad", bad);
  }

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "reentrant", "hle-scm", "slr"})
  void refinesAGeneratedMesh(String scheme) throws InterruptedException {
    Map<String, Object> result = Runs.answered(new Yada().load(TINY), scheme, Clock.REAL).result();

    // By Euler's formula, 2n - 6 triangles, and the square's four sides.
    assertThat(result).containsEntry("initialElements", 2 * 60 - 6 + 4L);
    assertThat((Long) result.get("finalPoints")).isGreaterThan(60);
  }

  @Test
  void simulatesTheSameRunTwice() throws InterruptedException {
    assertThat(Runs.answered(new Yada().load(TINY), "slr", Clock.SIMULATED))
        .isEqualTo(Runs.answered(new Yada().load(TINY), "slr", Clock.SIMULATED));
  }

  @ParameterizedTest
  @CsvSource({"angle, 31", "angle, NaN", "points, 3", "points, 2000001"})
  void refusesAnOptionPastItsLimit(String option, String value) {
    assertThatThrownBy(() -> new Yada().load(Settings.of(Map.of(option, value), 1)))
        .hasMessageStartingWith("--" + option + " must be");
  }

  @Test
  void decidesWhatDoublesCannot() {
    var a = new Point(0.5, Math.nextUp(0.5));
    assertThat(Geometry.orientation(a, new Point(12, 12), new Point(24, 24))).isEqualTo(1);

    var half = new Triangle(new Point(0, 0), new Point(1, 0), new Point(1, 1), true, true, false);
    assertThat(half.circleHolds(new Point(0, 1))).isFalse();
    assertThat(half.circleHolds(new Point(1e-30, 1))).isTrue();
  }
}
