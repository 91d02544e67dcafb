package dev.homefree.internal.base.section;

import java.io.Serial;
import java.io.Serializable;
import java.util.Date;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A condition of a {@link Mutex} that has none of its own. */
@SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
public final class LockCondition implements CountingCondition, Serializable {
  private static final long NO_TIME_OUT = -1;

  private final LockCore lock;
  private final SignalOrder order;

  /**
   * Added to under the mutex. Whoever removes a waiter, its signaller or itself, decides how its
   * wait ends.
   */
  private final Queue<Thread> waiters = new ConcurrentLinkedQueue<>();

  public LockCondition(LockCore lock, SignalOrder order) {
    this.lock = lock;
    this.order = order;
  }

  @Override
  public LockCore lock() {
    return lock;
  }

  @Override
  public int waiters() {
    checkHeld();
    return waiters.size();
  }

  @Override
  public void await() throws InterruptedException {
    awaitInterruptibly(NO_TIME_OUT);
  }

  @Override
  public void awaitUninterruptibly() {
    checkHeld();
    awaitSignal(NO_TIME_OUT, false);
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
    return awaitInterruptibly(Math.max(0, unit.toNanos(time)));
  }

  @Override
  @SuppressWarnings("JavaUtilDate") // The interface's.
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    return await(
        Math.max(0, deadline.getTime()) - System.currentTimeMillis(), TimeUnit.MILLISECONDS);
  }

  private boolean awaitInterruptibly(long nanos) throws InterruptedException {
    checkHeld();
    ExplicitHolds.checkInterrupt();
    boolean signalled = awaitSignal(nanos, true);
    if (!signalled) {
      ExplicitHolds.checkInterrupt();
    }
    return signalled;
  }

  private boolean awaitSignal(long nanos, boolean interruptible) {
    Thread self = Thread.currentThread();
    waiters.add(self);
    int holds = lock.explicit().releaseForWait();
    boolean signalled = true;
    if (interruptible && !sleepUntilFirst(nanos)) {
      signalled = !waiters.remove(self);
    }
    try {
      if (signalled) {
        order.awaitTurn();
      }
      lock.explicit().reacquireAfterWait(holds);
    } finally {
      if (signalled) {
        order.leave();
      }
    }
    return signalled;
  }

  /** Returns false on a time-out or an interrupt, whose status stays set. */
  private boolean sleepUntilFirst(long nanos) {
    long start = System.nanoTime();
    while (!order.isTurnOf(Thread.currentThread())) {
      long left = nanos - (System.nanoTime() - start);
      if (Thread.currentThread().isInterrupted() || (nanos != NO_TIME_OUT && left <= 0)) {
        return false;
      }
      if (nanos == NO_TIME_OUT) {
        LockSupport.park(this);
      } else {
        LockSupport.parkNanos(this, left);
      }
    }
    return true;
  }

  @Override
  public void signal() {
    checkHeld();
    Thread first = waiters.poll();
    if (first != null) {
      order.add(first);
    }
  }

  @Override
  public void signalAll() {
    checkHeld();
    for (Thread next = waiters.poll(); next != null; next = waiters.poll()) {
      order.add(next);
    }
  }

  @Serial
  private Object writeReplace() {
    return new StoredCondition(lock);
  }
}
