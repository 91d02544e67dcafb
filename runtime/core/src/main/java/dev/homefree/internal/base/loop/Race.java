package dev.homefree.internal.base.loop;

/**
 * Decides whether a loop speculates, by timing it both ways. The faster way gets a term, and the
 * other a short probe after it. The more a probe loses, and the more often, the longer the next
 * term, so that probing comes to cost about one percent. The first terms are short, since the JIT
 * compiles only what runs.
 *
 * <p>A term may span many runs of a short loop, and then includes what it costs to start and stop
 * the helpers.
 */
public final class Race {
  /** A term lasts until it has had both. */
  private record Term(long nanos, long iterations) {
    Term times(double factor) {
      return new Term((long) (factor * nanos), (long) (factor * iterations));
    }
  }

  private static final Term PARALLEL_PROBE = new Term(4_000_000, 32);
  private static final Term SEQUENTIAL_PROBE = new Term(250_000, 16);
  private static final Term WARMING_PROBE = new Term(12_000_000, 16);

  /** Long enough that a loop of slow iterations loses little to the probe that follows. */
  private static final Term OPENING = new Term(4_000_000, 512);

  // In parallel probes.
  private static final int SHORT_TERM = 8;
  private static final int LONGEST_PARALLEL_TERM = 64;
  private static final int FIRST_PATIENCE = 4;
  private static final int MOST_PATIENCE = 128;

  /** Speculation takes other processors, so it must win by more than noise. */
  private static final double MARGIN = 1.03;

  /**
   * For this long, speculation that is not far behind goes on: the JIT takes a processor from it.
   */
  private static final long GRACE_NANOS = 500_000_000;

  private static final double NOT_FAR_BEHIND = 1.25;

  /**
   * Until speculation has run for this long its probes stay frequent, and lose a fifth at most.
   * Rarer ones would take many seconds to get its code compiled.
   */
  private static final long PRACTICE_NANOS = 250_000_000;

  /** Only iterations so many times longer than the least worth trying are given that practice. */
  private static final int PROMISING = 4;

  /**
   * Until the sequential loop has run for this long it may not be compiled, so its probes are long
   * and frequent.
   */
  private static final long WARMING_NANOS = 120_000_000;

  private static final long BATCH_NANOS = 50_000;
  private static final int MAX_BATCH = 4096;
  private static final int GROWTH = 8;

  private final long worthNanos;
  private boolean parallel;
  private boolean probing;
  private Term term;
  private long termNanos;
  private long termIterations;
  private long parallelNanos;
  private long sequentialNanos;
  private int patience = FIRST_PATIENCE;
  private int batch = 1;
  private int surprises;

  // Nanoseconds per iteration, when last timed.
  private double sequentialCost;
  private double parallelCost;

  /**
   * Makes a race.
   *
   * @param worthNanos the time of an iteration below which speculation is not even tried
   */
  public Race(boolean startsInParallel, long worthNanos) {
    this.worthNanos = worthNanos;
    parallel = startsInParallel;
    term = startsInParallel ? OPENING : new Term(SEQUENTIAL_PROBE.nanos(), 1);
  }

  public boolean isParallel() {
    return parallel;
  }

  /** Returns the nanoseconds that an iteration took when the loop last ran sequentially. */
  public double sequentialCost() {
    return sequentialCost;
  }

  /** Returns how many iterations to run sequentially before looking at the clock. */
  public int batch() {
    return batch;
  }

  /** A new call may have quite different iterations. */
  public void beginCall() {
    batch = 1;
  }

  /** Adds time in which no iteration was finished. */
  public void addOverhead(long nanos) {
    termNanos += termIterations > 0 ? nanos : 0;
  }

  public void add(long nanos, long iterations) {
    termNanos += nanos;
    termIterations += iterations;
    sequentialNanos += parallel ? 0 : nanos;
    if (parallel) {
      parallelNanos += nanos;
    } else if (isAnotherLoop(nanos, iterations)) {
      sequentialCost = (double) nanos / iterations;
      parallelNanos = 0;
      patience = FIRST_PATIENCE;
      start(true, false, OPENING);
    } else if (iterations >= batch || nanos > BATCH_NANOS) {
      batch =
          (int)
              Math.max(
                  1,
                  Math.min(
                      Math.min(MAX_BATCH, (long) GROWTH * batch),
                      BATCH_NANOS * iterations / Math.max(1, nanos)));
    }
    if (termNanos >= term.nanos() && termIterations >= term.iterations()) {
      endTerm();
    }
  }

  /** Returns whether iterations have become much slower. Once could be a pause of the whole JVM. */
  private boolean isAnotherLoop(long nanos, long iterations) {
    boolean surprising =
        sequentialCost > 0
            && nanos > 4 * BATCH_NANOS
            && nanos > GROWTH * sequentialCost * iterations;
    surprises = surprising ? surprises + 1 : 0;
    return surprises > 1 && nanos > worthNanos * iterations;
  }

  /** Ends parallel running early, because it is plainly of no use. */
  public void concede() {
    start(false, false, PARALLEL_PROBE.times(SHORT_TERM));
  }

  private boolean isWarm() {
    return sequentialNanos > WARMING_NANOS;
  }

  private void endTerm() {
    double cost = (double) termNanos / termIterations;
    if (parallel) {
      parallelCost = cost * MARGIN;
    } else {
      sequentialCost = cost;
    }
    if (!parallel && cost < worthNanos) {
      start(false, false, PARALLEL_PROBE);
    } else if (!probing) {
      Term sequentialProbe = isWarm() ? SEQUENTIAL_PROBE : WARMING_PROBE;
      start(!parallel, true, parallel ? sequentialProbe : PARALLEL_PROBE);
    } else if (parallelCost < sequentialCost) {
      double gain = isWarm() ? 1 - parallelCost / sequentialCost : 0;
      patience = Math.max(FIRST_PATIENCE, patience / 2);
      start(
          true,
          false,
          PARALLEL_PROBE.times(Math.max(SHORT_TERM, LONGEST_PARALLEL_TERM * gain * gain)));
    } else if (parallelNanos < GRACE_NANOS && parallelCost < NOT_FAR_BEHIND * sequentialCost) {
      start(true, false, PARALLEL_PROBE.times(SHORT_TERM));
    } else {
      double loss = 1 - sequentialCost / parallelCost;
      start(false, false, PARALLEL_PROBE.times(Math.max(1, patience * loss)));
      if (parallelNanos > PRACTICE_NANOS || sequentialCost < PROMISING * worthNanos) {
        patience = Math.min(MOST_PATIENCE, patience + patience / 2);
      }
    }
  }

  private void start(boolean inParallel, boolean isProbe, Term length) {
    parallel = inParallel;
    probing = isProbe;
    term = length;
    termNanos = 0;
    termIterations = 0;
    surprises = 0;
  }
}
