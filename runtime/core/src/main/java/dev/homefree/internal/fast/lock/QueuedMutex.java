package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.memory.VersionWord;
import java.util.Collection;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;

/** The default real lock: the version word is the lock, and the JDK queues its waiters. */
public final class QueuedMutex extends VersionedMutex {
  private final boolean fair;
  private final WaitQueue queue = new WaitQueue();

  public QueuedMutex(boolean fair) {
    this(fair, 0);
  }

  /** Starts at an even version of the caller's choice, such as one about to wrap. */
  public QueuedMutex(boolean fair, long firstVersion) {
    super(new VersionWord(firstVersion));
    this.fair = fair;
  }

  @Override
  boolean tryLockAt(long version) {
    return !(fair && queue.hasQueuedPredecessors()) && word.tryHold(version);
  }

  @Override
  public boolean tryLock() {
    long version = word.get();
    return !VersionWord.isHeld(version) && word.tryHold(version);
  }

  @Override
  public void lock() {
    queue.acquire(1);
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    queue.acquireInterruptibly(1);
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return queue.tryAcquireNanos(1, unit.toNanos(time));
  }

  @Override
  public void unlock() {
    queue.release(1);
  }

  @Override
  public boolean isFair() {
    return fair;
  }

  @Override
  public Collection<Thread> queuedThreads() {
    return queue.getQueuedThreads();
  }

  private final class WaitQueue extends AbstractQueuedSynchronizer {
    @Override
    protected boolean tryAcquire(int unused) {
      return !(fair && hasQueuedPredecessors()) && tryLock();
    }

    @Override
    protected boolean tryRelease(int unused) {
      word.release();
      return true;
    }
  }
}
