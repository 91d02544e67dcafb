package dev.homefree.internal.base.loop;

import java.util.function.LongSupplier;

/**
 * The default pace. A {@link Race} says whether to speculate; that ends early when most epochs are
 * squashed at the smallest useful size.
 *
 * <p>A larger epoch spreads the hand-over over more work, but meets more dependences and loses more
 * to each. So epochs grow while hand-overs cost more than squashes, and shrink in the other case.
 */
final class LoopTuner implements Pace {
  /** What an epoch costs beyond its iterations: a few cache lines moving between processors. */
  private static final double HAND_OVER_NANOS = 400;

  /** Logging one access takes about as long. */
  private static final long WORTH_NANOS = 25;

  private static final long MIN_EPOCH_NANOS = 2_000;
  private static final long MAX_EPOCH_NANOS = 50_000;
  private static final int MAX_EPOCH_SIZE = 1 << 16;
  private static final int EPOCHS_PER_REVIEW = 32;
  private static final int BRIEF_BATCH = 1024;

  private final LongSupplier clock;
  private final Race race = new Race(true, WORTH_NANOS);
  private boolean forwards;
  private int epochSize = 1;
  private long lastTime;

  // Since the last review of the epoch size.
  private long reviewNanos;
  private int epochs;
  private int speculated;
  private int squashed;

  LoopTuner(LongSupplier clock) {
    this.clock = clock;
  }

  @Override
  public boolean isParallel() {
    return race.isParallel();
  }

  /** Epochs shrink towards the end, so that the threads finish together. */
  @Override
  public long batch(long remaining) {
    return race.isParallel()
        ? Math.min(epochSize, Math.max(1, remaining / 2))
        : Math.min(race.batch(), remaining);
  }

  @Override
  public boolean hasBriefIterations() {
    return !race.isParallel() && race.batch() > BRIEF_BATCH;
  }

  @Override
  public void resume() {
    race.beginCall();
    lastTime = clock.getAsLong();
  }

  @Override
  public void pause() {
    race.addOverhead(lap());
  }

  /**
   * An epoch's first iteration would wait for its predecessor's last, and nothing would overlap.
   */
  @Override
  public void sawForwarding() {
    forwards = true;
    epochSize = 1;
  }

  @Override
  public boolean record(long iterations, Outcome outcome) {
    long nanos = lap();
    boolean wasParallel = race.isParallel();
    if (wasParallel && isHopeless(nanos, outcome)) {
      race.concede();
    } else {
      race.add(nanos, iterations);
    }
    if (!wasParallel && race.isParallel()) {
      // The size may have been learnt on much cheaper iterations.
      epochSize =
          clamp(
              Math.min(
                  epochSize, (long) (4 * MAX_EPOCH_NANOS / Math.max(1, race.sequentialCost()))));
    }
    return race.isParallel() == wasParallel;
  }

  private long lap() {
    long before = lastTime;
    lastTime = clock.getAsLong();
    return lastTime - before;
  }

  /** Counts an epoch, now and then reviews their size, and returns whether squashes dominate. */
  private boolean isHopeless(long nanos, Outcome outcome) {
    reviewNanos += nanos;
    speculated += outcome == Outcome.HOMEFREE ? 0 : 1;
    squashed += outcome == Outcome.SQUASHED ? 1 : 0;
    if (++epochs < EPOCHS_PER_REVIEW) {
      return false;
    }
    long interval = Math.max(1, reviewNanos / epochs);
    boolean dominated = 3 * squashed > 2 * speculated && 4 * squashed > epochs;
    boolean smallest = epochSize == 1 || interval < 2 * MIN_EPOCH_NANOS;
    resize(interval, (double) squashed / epochs, dominated);
    reviewNanos = 0;
    epochs = 0;
    speculated = 0;
    squashed = 0;
    return dominated && smallest;
  }

  private void resize(long interval, double squashShare, boolean dominated) {
    double handOverShare = HAND_OVER_NANOS / interval;
    if (forwards) {
      return;
    }
    if (dominated) {
      epochSize = clamp(epochSize / 4);
    } else if (squashShare > 1.5 * handOverShare || interval > 2 * MAX_EPOCH_NANOS) {
      epochSize = clamp(epochSize / 2);
    } else if (squashShare < handOverShare / 4 && interval < MAX_EPOCH_NANOS / 2) {
      epochSize = clamp((interval < MIN_EPOCH_NANOS ? 4L : 2L) * epochSize);
    }
  }

  private static int clamp(long size) {
    return (int) Math.max(1, Math.min(MAX_EPOCH_SIZE, size));
  }
}
