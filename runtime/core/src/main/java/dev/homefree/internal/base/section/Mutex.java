package dev.homefree.internal.base.section;

import java.util.Collection;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/**
 * The real lock behind an exclusive elided one. Need not be reentrant: {@link LockCore} counts the
 * holds, and makes the conditions.
 */
public interface Mutex extends Lock {
  boolean isLocked();

  boolean isFair();

  /** An estimate, for monitoring. */
  Collection<Thread> queuedThreads();

  @Override
  default Condition newCondition() {
    throw new UnsupportedOperationException("conditions belong to the elided lock");
  }
}
