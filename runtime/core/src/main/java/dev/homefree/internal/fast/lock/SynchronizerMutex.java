package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.section.LockCore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;

/** A mutex whose waiters and conditions are its synchronizer's. */
abstract class SynchronizerMutex extends VersionedMutex {
  private final boolean fair;

  SynchronizerMutex(boolean fair, long firstVersion) {
    super(firstVersion);
    this.fair = fair;
  }

  @Override
  final boolean owesTurn() {
    return fair && hasQueuedThreads();
  }

  @Override
  protected final boolean tryAcquire(long unused) {
    return !(fair && hasQueuedPredecessors()) && tryLock();
  }

  @Override
  public void lock() {
    acquire(1);
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    acquireInterruptibly(1);
  }

  @Override
  public final boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return tryAcquireNanos(1, unit.toNanos(time));
  }

  @Override
  public final void unlock() {
    release(1);
  }

  @Override
  public final boolean isFair() {
    return fair;
  }

  @Override
  public final int queueLength() {
    return getQueueLength();
  }

  @Override
  public final boolean hasQueued(Thread thread) {
    return isQueued(thread);
  }

  @Override
  final Condition newConditionOf(LockCore lock) {
    ConditionObject condition = new ConditionObject();
    return new QueuedCondition(lock, this, condition, () -> getWaitQueueLength(condition));
  }
}
