package dev.homefree.internal.fast;

import dev.homefree.internal.section.Mutex;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** The JDK's read lock, in the shape that sections fall back to. */
record SharedMutex(ReentrantReadWriteLock real) implements Mutex {
  @Override
  public void lock() {
    real.readLock().lock();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    real.readLock().lockInterruptibly();
  }

  @Override
  public boolean tryLock() {
    return real.readLock().tryLock();
  }

  @Override
  public boolean tryLock(long nanos) throws InterruptedException {
    return real.readLock().tryLock(nanos, TimeUnit.NANOSECONDS);
  }

  @Override
  public void unlock() {
    real.readLock().unlock();
  }
}
