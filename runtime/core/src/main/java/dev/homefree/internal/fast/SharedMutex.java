package dev.homefree.internal.fast;

import dev.homefree.internal.section.Mutex;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;

/** The JDK's read lock, in the shape that sections fall back to. */
record SharedMutex(Lock readLock) implements Mutex {
  @Override
  public void lock() {
    readLock.lock();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    readLock.lockInterruptibly();
  }

  @Override
  public boolean tryLock() {
    return readLock.tryLock();
  }

  @Override
  public boolean tryLock(long nanos) throws InterruptedException {
    return readLock.tryLock(nanos, TimeUnit.NANOSECONDS);
  }

  @Override
  public void unlock() {
    readLock.unlock();
  }
}
