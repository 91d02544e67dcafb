package dev.homefree.internal.base.loop;

import java.util.function.LongSupplier;

/**
 * The default pace. It times the loop both ways: the faster way gets a term, and the other a short
 * probe after it. The more the probe lost, the longer the next term, so probing costs a few percent
 * at most. A near tie is thus retried soon. Parallel running ends early, and loses, when most
 * epochs are squashed at the smallest useful size.
 *
 * <p>A larger epoch spreads the hand-over over more work, but meets more dependences and loses more
 * to each. So epochs grow while hand-overs cost more than squashes, and shrink in the other case.
 *
 * <p>A term may span many runs of a short loop, and then includes what it costs to start and stop
 * the helpers.
 */
final class LoopTuner implements Pace {
  /** What an epoch costs beyond its iterations: a few cache lines moving between processors. */
  private static final double HAND_OVER_NANOS = 400;

  private static final long MIN_EPOCH_NANOS = 2_000;
  private static final long MAX_EPOCH_NANOS = 50_000;
  private static final int MAX_BATCH = 1 << 16;
  private static final int EPOCHS_PER_REVIEW = 32;

  /** A term's length in parallel probes, after a probe that got nothing done. */
  private static final int MAX_TERM = 64;

  private static final int MIN_PARALLEL_TERM = 8;
  private static final int TERM_AFTER_SQUASHES = 8;

  /** Speculation takes other processors, so it must win by more than noise. */
  private static final double MARGIN = 1.03;

  /**
   * How long a loop of promising iterations speculates before its timings count. The JIT compiles
   * only what runs, and takes a processor to do it, so short probes would go on losing for seconds.
   */
  private static final long GRACE_NANOS = 800_000_000;

  private static final long PROMISING_NANOS = 200;

  /** A term lasts until it has had both. */
  private record Term(long nanos, long iterations) {}

  private static final Term PARALLEL_PROBE = new Term(4_000_000, 32);
  private static final Term SEQUENTIAL_PROBE = new Term(250_000, 16);

  /** Long enough that a loop of slow iterations loses little to the probe that follows. */
  private static final Term OPENING = new Term(4_000_000, 512);

  private final LongSupplier clock;
  private boolean parallel = true;
  private boolean probing;
  private boolean forwards;
  private int epochSize = 1;
  private int sequentialBatch = 1;
  private long lastTime;
  private long parallelNanos;

  /** Nanoseconds per iteration in the last full term. */
  private double incumbentCost;

  private Term term = OPENING;
  private long termNanos;
  private long termIterations;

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
    return parallel;
  }

  /** Epochs shrink towards the end, so that the threads finish together. */
  @Override
  public long batch(long remaining) {
    return parallel
        ? Math.min(epochSize, Math.max(1, remaining / 2))
        : Math.min(sequentialBatch, remaining);
  }

  @Override
  public void resume() {
    lastTime = clock.getAsLong();
  }

  @Override
  public void pause() {
    // After a change of mode, the time taken to wind down belongs to neither term.
    if (termIterations > 0) {
      termNanos += lap();
    }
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
    termNanos += nanos;
    termIterations += iterations;
    parallelNanos += parallel ? nanos : 0;
    boolean wasParallel = parallel;
    if (!parallel) {
      sequentialBatch = clamp(nanos < MAX_EPOCH_NANOS ? 2L * sequentialBatch : sequentialBatch / 2);
    } else if (isHopeless(nanos, outcome)) {
      startTerm(false, TERM_AFTER_SQUASHES);
      return false;
    }
    if (termNanos >= term.nanos() && termIterations >= term.iterations()) {
      endTerm();
    }
    return parallel == wasParallel;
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

  private void endTerm() {
    double cost = (double) termNanos / termIterations * (parallel ? MARGIN : 1);
    if (!probing) {
      incumbentCost = cost;
      start(!parallel, true, parallel ? SEQUENTIAL_PROBE : PARALLEL_PROBE);
      return;
    }
    if (parallelNanos < GRACE_NANOS && (parallel ? incumbentCost : cost) >= PROMISING_NANOS) {
      startTerm(true, MAX_TERM / 2);
      return;
    }
    boolean parallelWins = parallel == (cost < incumbentCost);
    double loss = 1 - Math.min(cost, incumbentCost) / Math.max(cost, incumbentCost);
    startTerm(
        parallelWins,
        Math.max(parallelWins ? MIN_PARALLEL_TERM : 1, (int) (MAX_TERM * loss * loss)));
  }

  private void startTerm(boolean inParallel, int probes) {
    start(
        inParallel,
        false,
        new Term(probes * PARALLEL_PROBE.nanos(), probes * PARALLEL_PROBE.iterations()));
  }

  private void start(boolean inParallel, boolean isProbe, Term length) {
    parallel = inParallel;
    probing = isProbe;
    term = length;
    termNanos = 0;
    termIterations = 0;
  }

  private static int clamp(long size) {
    return (int) Math.max(1, Math.min(MAX_BATCH, size));
  }
}
