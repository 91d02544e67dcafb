package dev.homefree.internal.base.section;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.locks.Condition;

/** A condition of an elided lock. */
public interface CountingCondition extends Condition {
  LockCore lock();

  /** Returns how many threads wait. The caller must hold the lock. */
  int waiters();

  /** Makes any section irrevocable, and throws unless the thread holds the lock. */
  default void checkHeld() {
    if (!lock().isHeld(ExplicitHolds.stopSpeculating())) {
      throw new IllegalMonitorStateException(lock().name() + " is not held by this thread");
    }
  }

  /** Returns how many threads wait on {@code condition}, which must be one of {@code lock}'s. */
  static int waitQueueLength(LockCore lock, Condition condition) {
    if (!(requireNonNull(condition) instanceof CountingCondition own) || own.lock() != lock) {
      throw new IllegalArgumentException("not a condition of " + lock.name());
    }
    return own.waiters();
  }
}
