package dev.homefree.internal.base.section;

import org.jspecify.annotations.Nullable;

/** What a lock needs only once it has been named or contended. An engine may add to it. */
public class Extras {
  /** Volatile so that a monitoring thread sees a name given after the lock was shared. */
  volatile @Nullable String name;

  /** Guarded by the lock's {@link Counters}. */
  long @Nullable [] counts;

  /**
   * Its place in the {@link LockOrder}, or zero. Set once, under this monitor; it orders nothing
   * else.
   */
  volatile long rank;

  public Extras() {}
}
