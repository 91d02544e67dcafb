package dev.homefree.internal.fast.lock;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.internal.base.section.LoadSample;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The tuner against made-up loads and a made-up clock. */
class TunerTest {
  private static final long MILLISECOND = 1_000_000;

  private final Map<Mode, Long> nanosByMode = new EnumMap<>(Mode.class);
  private Tuner tuner = new Tuner(false);
  private Mode mode = Mode.POLLING;
  private boolean everyAttemptAborts;

  /** Starts near the end of the clock's range, which it then crosses. */
  private long now = Long.MAX_VALUE - 100 * MILLISECOND;

  /** How long a section takes in each mode, and what share of polling sections is contended. */
  private record Load(
      long polling,
      long buffering,
      long holding,
      long backingOff,
      long takingTurns,
      double contention) {
    Load(long polling, long buffering, long holding, long backingOff, double contention) {
      this(polling, buffering, holding, backingOff, 2 * holding, contention);
    }

    long nanosIn(Mode mode) {
      return switch (mode) {
        case POLLING -> polling;
        case BUFFERING -> buffering;
        case HOLDING -> holding;
        case BACKING_OFF -> backingOff;
        case TAKING_TURNS -> takingTurns;
      };
    }
  }

  private void run(Load load, long millis) {
    nanosByMode.clear();
    LoadSample sample = new LoadSample();
    for (long end = now + millis * MILLISECOND; end - now > 0; ) {
      sample.sections = Math.max(1, 100_000 / load.nanosIn(mode));
      sample.contended = mode == Mode.POLLING ? (int) (sample.sections * load.contention()) : 0;
      sample.attemptNanos = sample.contended > 0 ? load.polling() : 0;
      sample.fallbacksInARow = everyAttemptAborts && !mode.holds() ? Tuner.FUTILE_FALLBACKS : 0;
      long elapsed = sample.sections * load.nanosIn(mode);
      now += elapsed;
      nanosByMode.merge(mode, elapsed, Long::sum);
      mode = tuner.report(sample, now);
    }
  }

  private double shareOf(Mode wanted) {
    return nanosByMode.getOrDefault(wanted, 0L)
        / (double) nanosByMode.values().stream().mapToLong(Long::longValue).sum();
  }

  static Stream<Arguments> loads() {
    return Stream.of(
        Arguments.of(new Load(50, 90, 200, 80, 0.1), Mode.POLLING),
        Arguments.of(new Load(3000, 1200, 2500, 2200, 0.9), Mode.BUFFERING),
        Arguments.of(new Load(900_000, 400_000, 800_000, 800_000, 1), Mode.BUFFERING),
        Arguments.of(new Load(5000, 6000, 2000, 4000, 0.5), Mode.HOLDING),
        Arguments.of(new Load(500, 600, 400, 100, 0.5), Mode.BACKING_OFF),
        Arguments.of(new Load(5000, 6000, 4000, 3000, 1000, 0.5), Mode.TAKING_TURNS));
  }

  @ParameterizedTest
  @MethodSource("loads")
  void spendsNearlyAllItsTimeInTheFastestMode(Load load, Mode fastest) {
    run(load, 3000);
    run(load, 10_000);

    assertThat(shareOf(fastest)).isGreaterThan(0.97);
  }

  @ParameterizedTest
  @CsvSource({"100, 400, HOLDING", "400, 100, TAKING_TURNS"})
  void whenEveryAttemptAbortsItHoldsInTheFasterWay(long holding, long takingTurns, Mode fastest) {
    everyAttemptAborts = true;
    run(new Load(10, 10, holding, 10, takingTurns, 1), 10_000);

    assertThat(shareOf(fastest)).isGreaterThan(0.97);
  }

  @Test
  void neverLeavesCalmPolling() {
    run(new Load(100, 10, 10, 10, 0), 1000);

    assertThat(nanosByMode).containsOnlyKeys(Mode.POLLING);
  }

  @Test
  void aSmallGainDoesNotMoveIt() {
    run(new Load(10_000, 9000, 9000, 9000, 0.5), 5000);
    assertThat(shareOf(Mode.POLLING)).isGreaterThan(0.97);

    run(new Load(10_000, 9000, 5000, 9000, 0.5), 5000);
    run(new Load(10_000, 9000, 5000, 4800, 0.5), 5000);
    assertThat(shareOf(Mode.HOLDING)).isGreaterThan(0.97);
  }

  @Test
  void returnsToPollingWithinATermOfTheLoadChanging() {
    run(new Load(5000, 6000, 2000, 4000, 0.5), 10_000);
    run(new Load(50, 90, 200, 80, 0), Tuner.MAX_TERM_NANOS / MILLISECOND + 10);
    run(new Load(50, 90, 200, 80, 0), 1000);

    assertThat(nanosByMode).containsOnlyKeys(Mode.POLLING);
  }

  @Test
  void aTrialDuringASlowStartIsSoonRepeated() {
    run(new Load(30_000_000, 20_000_000, 30_000_000, 30_000_000, 1), 500);
    assertThat(mode).isEqualTo(Mode.BUFFERING);

    run(new Load(500, 600, 400, 100, 0.5), 1000);
    assertThat(shareOf(Mode.BACKING_OFF)).isGreaterThan(0.9);
  }

  @Test
  void shortSectionsKeepToOneRouteThroughTheirBodies() {
    run(new Load(300, 10, 10, 400, 0.5), 5000);
    assertThat(nanosByMode).containsOnlyKeys(Mode.POLLING, Mode.BACKING_OFF);
  }

  @Test
  void sectionsThatMayOnlyBeWaitingForTheJitAreNotBufferedYet() {
    Load load = new Load(5000, 2000, 6000, 6000, 0.5);
    run(load, 1000);
    assertThat(nanosByMode).doesNotContainKey(Mode.BUFFERING);

    run(load, 2000);
    assertThat(mode).isEqualTo(Mode.BUFFERING);
  }

  @Test
  void aFairLockNeverNaps() {
    tuner = new Tuner(true);
    run(new Load(3000, 4000, 2000, 10, 0.5), 5000);
    assertThat(nanosByMode).containsOnlyKeys(Mode.POLLING, Mode.BUFFERING, Mode.HOLDING);
  }
}
