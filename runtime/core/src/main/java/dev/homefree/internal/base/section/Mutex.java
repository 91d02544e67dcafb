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

  /** The threads whose {@code retry} waits for this lock's data to change. Made on first use. */
  Sleepers sleepers();

  /** Sleeps until the sleeper has been woken, the time is up or the thread is interrupted. */
  default void sleep(Sleeper sleeper, long nanos) {
    sleeper.park(nanos);
  }

  /** The time by which {@link #sleep} goes. */
  default long nanoTime() {
    return System.nanoTime();
  }

  /** Stands for the machine that the lock is on, if any. */
  default @Nullable Object machine() {
    return null;
  }
}
