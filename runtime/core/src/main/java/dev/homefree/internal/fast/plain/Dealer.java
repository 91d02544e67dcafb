package dev.homefree.internal.fast.plain;

/**
 * Says how many iterations go in each share, and how many the caller keeps for itself before it.
 *
 * <p>The caller keeps more when it has to wait for a helper, and fewer when helpers run out of
 * work. A larger share spreads the hand-over over more iterations, but more of them read stale
 * data, so its size balances the two.
 */
final class Dealer {
  /** What a share costs the caller beyond its iterations: a few cache lines moving. */
  private static final double HAND_OVER_NANOS = 600;

  private static final double SHORTEST_NANOS = 4_000;
  private static final double LONGEST_NANOS = 100_000;
  private static final int MOST_ITERATIONS = 4096;
  private static final int SHARES_PER_REVIEW = 16;
  private static final int FEWEST_FOR_REVIEW = 32;
  private static final double STEP = 1.08;
  private static final double DRIFT = 1.005;
  private static final double FEWEST_KEPT = 0.01;
  private static final double MOST_KEPT = 8;

  private final int fixedSize;
  private double shareNanos = 30_000;

  /** The caller's iterations for each of a helper's. */
  private double kept;

  /** The fraction of an iteration that the caller is owed. */
  private double owed;

  // Since the last review.
  private int shares;
  private long tried;
  private long failed;

  /** Makes a dealer of shares of that size, or with zero, of whatever size does best. */
  Dealer(int fixedSize, int helpers) {
    this.fixedSize = fixedSize;
    this.kept = 1.0 / Math.max(1, helpers);
  }

  boolean isFixed() {
    return fixedSize != 0;
  }

  /** Shares shrink towards the end, so that the threads finish together. */
  int size(double iterationNanos, long remaining) {
    return isFixed()
        ? fixedSize
        : (int)
            Math.max(
                1,
                Math.min(
                    Math.min(MOST_ITERATIONS, remaining / 4.0),
                    shareNanos / Math.max(1, iterationNanos)));
  }

  long keptBefore(int size) {
    owed += kept * size;
    long whole = Math.round(owed);
    owed -= whole;
    return whole;
  }

  void helperWasLate() {
    keep(STEP);
  }

  void helperWasReady(boolean idle) {
    keep(idle ? 1 / STEP : 1 / DRIFT);
  }

  private void keep(double factor) {
    if (!isFixed()) {
      kept = Math.max(FEWEST_KEPT, Math.min(MOST_KEPT, kept * factor));
    }
  }

  /**
   * Counts a share, and returns whether nearly all iterations fail however small the shares are.
   */
  boolean isHopelessAfter(int logged, int committed, double iterationNanos) {
    tried += logged;
    failed += logged - committed;
    if (++shares < SHARES_PER_REVIEW || tried < FEWEST_FOR_REVIEW || isFixed()) {
      return false;
    }
    double failing = (double) failed / tried;
    boolean smallest = shareNanos <= Math.max(SHORTEST_NANOS, iterationNanos);
    double handOver = HAND_OVER_NANOS / shareNanos;
    double factor = failing > 4 * handOver ? 0.7 : failing < 2 * handOver ? 1.4 : 1;
    shareNanos = Math.max(SHORTEST_NANOS, Math.min(LONGEST_NANOS, shareNanos * factor));
    shares = 0;
    tried = 0;
    failed = 0;
    return smallest && failing > 0.9;
  }
}
