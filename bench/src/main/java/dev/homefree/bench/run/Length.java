package dev.homefree.bench.run;

import java.io.Serializable;
import java.time.Duration;

/**
 * Limits on a run. It stops at the first one, or when the job has nothing left.
 *
 * @param operations the total over all threads
 */
public record Length(long nanos, long operations) implements Serializable {
  public static final Length UNLIMITED = new Length(Long.MAX_VALUE, Long.MAX_VALUE);

  public static Length of(Duration time) {
    return new Length(time.toNanos(), Long.MAX_VALUE);
  }

  public static Length ofOperations(long operations) {
    return new Length(Long.MAX_VALUE, operations);
  }

  /** One thread's share of the operations. The shares add up to the total exactly. */
  long quota(int thread, int threads) {
    return operations / threads + (thread < operations % threads ? 1 : 0);
  }
}
