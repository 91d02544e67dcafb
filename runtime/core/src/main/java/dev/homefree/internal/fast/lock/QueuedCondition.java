package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.section.CountingCondition;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.StoredCondition;
import java.io.Serial;
import java.io.Serializable;
import java.util.Date;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.function.IntSupplier;

/** One of the JDK's conditions, whose signal moves a waiter straight to its lock's queue. */
@SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
final class QueuedCondition implements CountingCondition, Serializable {
  private final LockCore lock;
  private final VersionedMutex mutex;
  private final Condition condition;
  private final IntSupplier waiters;

  private interface Wait<X extends Exception> {
    long await() throws X;
  }

  QueuedCondition(LockCore lock, VersionedMutex mutex, Condition condition, IntSupplier waiters) {
    this.lock = lock;
    this.mutex = mutex;
    this.condition = condition;
    this.waiters = waiters;
  }

  @Override
  public LockCore lock() {
    return lock;
  }

  @Override
  public int waiters() {
    checkHeld();
    return waiters.getAsInt();
  }

  @Override
  public void await() throws InterruptedException {
    suspended(
        () -> {
          condition.await();
          return 0;
        });
  }

  @Override
  public void awaitUninterruptibly() {
    suspended(
        () -> {
          condition.awaitUninterruptibly();
          return 0;
        });
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    return suspended(() -> condition.awaitNanos(nanos));
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    return suspended(() -> condition.await(time, unit) ? 1 : 0) == 1;
  }

  @Override
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    return suspended(() -> condition.awaitUntil(deadline) ? 1 : 0) == 1;
  }

  @Override
  public void signal() {
    checkHeld();
    condition.signal();
  }

  @Override
  public void signalAll() {
    checkHeld();
    condition.signalAll();
  }

  private <X extends Exception> long suspended(Wait<X> wait) throws X {
    checkHeld();
    long holds = mutex.suspend();
    try {
      return wait.await();
    } finally {
      mutex.resume(holds);
    }
  }

  @Serial
  private Object writeReplace() {
    return new StoredCondition(lock);
  }
}
