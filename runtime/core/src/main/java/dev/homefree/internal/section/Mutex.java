package dev.homefree.internal.section;

import java.util.Collection;

/** The real lock behind an elided one. Need not be reentrant: {@link LockCore} counts the holds. */
public interface Mutex {
  void lock();

  void lockInterruptibly() throws InterruptedException;

  boolean tryLock();

  boolean tryLock(long nanos) throws InterruptedException;

  void unlock();

  /** A mutex with one holder at a time, which can say who is waiting. */
  interface Exclusive extends Mutex {
    boolean isLocked();

    boolean isFair();

    /** An estimate, for monitoring. */
    Collection<Thread> queuedThreads();
  }
}
