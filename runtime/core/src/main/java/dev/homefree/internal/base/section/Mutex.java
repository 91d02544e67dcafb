package dev.homefree.internal.base.section;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * The real lock behind an exclusive elided one. It is not reentrant: it only keeps {@link
 * ExplicitHolds}'s count.
 */
public interface Mutex extends Lock {
  boolean isLocked();

  boolean isFair();

  /** Returns the calling thread's count. */
  int explicitHolds();

  /** For the holder. */
  void setExplicitHolds(int count);

  // Estimates, for monitoring.

  @Nullable Thread owner();

  int queueLength();

  boolean hasQueued(Thread thread);

  @Override
  default Condition newCondition() {
    throw new UnsupportedOperationException("conditions belong to the elided lock");
  }
}
