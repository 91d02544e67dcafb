package dev.homefree.internal.base.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The tuner on a model of a loop, with a clock that the test advances. */
class LoopTunerTest {
  private static final long HAND_OVER_NANOS = 600;

  private long now;
  private final LoopTuner tuner = new LoopTuner(() -> now);
  private final SplittableRandom random = new SplittableRandom(1);

  /**
   * Runs two threads for a second, and returns the share of it spent in parallel.
   *
   * @param dependence the chance that one iteration depends on a given other
   * @param trackingNanos what speculation adds to an iteration
   */
  private double run(long iterationNanos, double dependence, long trackingNanos) {
    long start = now;
    long parallelNanos = 0;
    tuner.resume();
    while (now - start < 1_000_000_000) {
      long size = tuner.batch(Long.MAX_VALUE);
      if (!tuner.isParallel()) {
        now += size * iterationNanos;
        tuner.record(size, Pace.Outcome.HOMEFREE);
        continue;
      }
      boolean squashed = random.nextDouble() >= Math.pow(1 - dependence, (double) size * size);
      long nanos = HAND_OVER_NANOS + size * (iterationNanos + trackingNanos) / (squashed ? 1 : 2);
      now += nanos;
      parallelNanos += nanos;
      tuner.record(size, squashed ? Pace.Outcome.SQUASHED : Pace.Outcome.SPECULATED);
    }
    return (double) parallelNanos / (now - start);
  }

  /** The share in a later second, once the long probes of a cold JVM are over. */
  private double runWarm(long iterationNanos, double dependence, long trackingNanos) {
    run(iterationNanos, dependence, trackingNanos);
    return run(iterationNanos, dependence, trackingNanos);
  }

  private long epochSize() {
    while (!tuner.isParallel()) {
      now += 1_000_000;
      tuner.record(100, Pace.Outcome.HOMEFREE);
    }
    return tuner.batch(Long.MAX_VALUE);
  }

  @Test
  void independentIterationsRunInLargeEpochs() {
    assertThat(runWarm(1000, 0, 20)).isGreaterThan(0.98);
    assertThat(epochSize()).isBetween(32L, 128L);
  }

  @Test
  void moreDependencesMakeEpochsSmaller() {
    assertThat(runWarm(1000, 1e-3, 20)).isGreaterThan(0.9);
    assertThat(epochSize()).isBetween(2L, 16L);
  }

  @Test
  void itTurnsSequentialWhileSquashesDominateAndThenComesBack() {
    assertThat(run(5000, 1, 20)).isLessThan(0.02);
    assertThat(run(5000, 0, 20)).isGreaterThan(0.8);
  }

  @Test
  void itTurnsSequentialWhenTrackingCostsMoreThanItGains() {
    assertThat(run(5, 0, 20)).isLessThan(0.05);
  }

  @Test
  void forwardingKeepsEpochsToOneIteration() {
    tuner.sawForwarding();

    assertThat(runWarm(10_000, 0, 20)).isGreaterThan(0.98);
    assertThat(epochSize()).isEqualTo(1);
  }

  @Test
  void slowIterationsAfterCheapOnesAreSpeculatedAtOnce() {
    run(2, 0, 20);
    tuner.resume();
    long sequential = 0;
    while (!tuner.isParallel()) {
      long size = tuner.batch(1000);
      sequential += size;
      now += size * 1_000_000;
      tuner.record(size, Pace.Outcome.HOMEFREE);
    }
    assertThat(sequential).isLessThan(10);
    assertThat(tuner.batch(1000)).isEqualTo(1);
  }

  @Test
  void speculationThatLosesOnlyUntilItIsCompiledSoonWins() {
    assertThat(run(500, 0, 5000)).isBetween(0.15, 0.3);
    assertThat(run(500, 0, 20)).isGreaterThan(0.8);
  }

  @Test
  void aLoopThatCannotGainComesToLoseAboutOnePercent() {
    run(200, 0, 1000);
    run(200, 0, 1000);
    assertThat(run(200, 0, 1000)).isLessThan(0.02);
  }
}
