package dev.homefree.agent.boot;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The tuner against a clock of the test's own. */
class TunerTest {
  private static final long MILLISECOND = 1_000_000;
  private static final long BETWEEN_SAMPLES = 50_000;

  private final Tuner tuner = Tuner.adaptive(0);
  private final Map<Mode, Long> sections = new EnumMap<>(Mode.class);
  private final Map<Mode, Long> nanos = new EnumMap<>(Mode.class);
  private long now;

  /** Runs with each mode getting so many sections done between two samples. */
  private void run(long millis, Outcome outcome, ToIntFunction<Mode> speed) {
    for (long end = now + millis * MILLISECOND; now < end; ) {
      now += BETWEEN_SAMPLES;
      Mode mode = tuner.mode();
      int done = speed.applyAsInt(mode);
      sections.merge(mode, (long) done, Long::sum);
      nanos.merge(mode, BETWEEN_SAMPLES, Long::sum);
      tuner.hear(mode == Mode.LOCKING ? Outcome.PASSED : outcome, done, now);
    }
  }

  private double shareOf(Mode mode) {
    return (double) nanos.getOrDefault(mode, 0L) / now;
  }

  @Test
  void theFasterModeRunsNearlyAllTheTimeAndIsLeftWhenThatChanges() {
    run(5000, Outcome.ELIDED, mode -> mode == Mode.POLLING ? 300 : 100);

    assertThat(shareOf(Mode.POLLING)).isGreaterThan(0.97);
    assertThat(tuner.futileFor(now)).isZero();

    run(5000, Outcome.ELIDED, mode -> mode == Mode.POLLING ? 60 : 100);

    assertThat(tuner.best()).isEqualTo(Mode.LOCKING);
  }

  @Test
  void codeThatIsSlowUntilItHasRunCostsLittleAndWinsInTheEnd() {
    ToIntFunction<Mode> warming =
        mode -> mode == Mode.LOCKING ? 200 : sections.getOrDefault(mode, 0L) < 20_000 ? 5 : 600;
    run(1000, Outcome.ELIDED, warming);

    assertThat(shareOf(Mode.LOCKING)).isGreaterThan(0.85);
    assertThat(tuner.futileFor(now)).isLessThan(100 * MILLISECOND);

    run(1000, Outcome.ELIDED, warming);

    assertThat(tuner.best()).isEqualTo(Mode.POLLING);
  }

  @Test
  void aLockThatNothingBeatsComesToBeFutile() {
    run(10_000, Outcome.COLLIDED, mode -> 100);

    assertThat(tuner.futileFor(now)).isEqualTo(now);
    assertThat(shareOf(Mode.LOCKING)).isGreaterThan(0.95);
  }

  @ParameterizedTest
  @CsvSource({"50, false", "5000, true"})
  void onlyLongWritersAreTriedOnABuffer(long hold, boolean tried) {
    IntStream.range(0, 200).forEach(unused -> tuner.timeWriter(hold));
    run(2000, Outcome.WROTE, mode -> 10);

    assertThat(nanos.containsKey(Mode.BUFFERING)).isEqualTo(tried);
  }

  @Test
  void aSlumpCountsAsWarmingUp() {
    run(3000, Outcome.ELIDED, mode -> 500);

    assertThat(tuner.isWarmingUp(now)).isFalse();

    run(100, Outcome.ELIDED, mode -> 5);

    assertThat(tuner.isWarmingUp(now)).isTrue();
  }
}
