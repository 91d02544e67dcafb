package dev.homefree.internal.base.section;

import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A condition of any {@link Mutex}, built on one of the JDK's. A waiter takes the private guard
 * before it frees the mutex, and a signaller needs the mutex and then the guard, so no signal can
 * fall between the release and the wait.
 */
@SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
final class LockCondition implements CountingCondition {
  private final LockCore lock;
  private final ReentrantLock guard = new ReentrantLock();
  private final Condition waiters = guard.newCondition();

  LockCondition(LockCore lock) {
    this.lock = lock;
  }

  @Override
  public LockCore lock() {
    return lock;
  }

  @Override
  public int waiters() {
    checkHeld();
    guard.lock();
    try {
      return guard.getWaitQueueLength(waiters);
    } finally {
      guard.unlock();
    }
  }

  @Override
  public void await() throws InterruptedException {
    releasedInterruptibly(
        () -> {
          waiters.await();
          return true;
        });
  }

  @Override
  public void awaitUninterruptibly() {
    checkHeld();
    released(
        () -> {
          waiters.awaitUninterruptibly();
          return true;
        });
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    long start = System.nanoTime();
    await(nanos, TimeUnit.NANOSECONDS);
    // Counts the time taken to get the lock back, too.
    return Math.max(nanos, 0) - (System.nanoTime() - start);
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    return releasedInterruptibly(() -> waiters.await(time, unit));
  }

  @Override
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    return releasedInterruptibly(() -> waiters.awaitUntil(deadline));
  }

  @Override
  public void signal() {
    guarded(waiters::signal);
  }

  @Override
  public void signalAll() {
    guarded(waiters::signalAll);
  }

  private void guarded(Runnable signal) {
    checkHeld();
    guard.lock();
    try {
      signal.run();
    } finally {
      guard.unlock();
    }
  }

  private boolean releasedInterruptibly(Wait<InterruptedException> wait)
      throws InterruptedException {
    checkHeld();
    ExplicitHolds.checkInterrupt();
    return released(wait);
  }

  private <X extends Exception> boolean released(Wait<X> wait) throws X {
    int explicitHolds = 0;
    guard.lock();
    try {
      explicitHolds = lock.explicit().releaseForWait();
      return wait.await();
    } finally {
      guard.unlock();
      lock.explicit().reacquireAfterWait(explicitHolds);
    }
  }

  private interface Wait<X extends Exception> {
    boolean await() throws X;
  }
}
