package dev.homefree.internal.fast;

import dev.homefree.internal.memory.VersionWord;
import java.util.Collection;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;

/** A JDK lock that the agent has subclassed, so that it moves its own version word. */
public final class WovenMutex extends VersionedMutex {
  private final Lock lock;
  private final boolean fair;
  private final Supplier<Collection<Thread>> queue;

  public WovenMutex(Lock lock, VersionWord word, boolean fair, Supplier<Collection<Thread>> queue) {
    super(word);
    this.lock = lock;
    this.fair = fair;
    this.queue = queue;
  }

  @Override
  boolean tryLockAt(long version) {
    if (word.get() != version || (fair && !queue.get().isEmpty()) || !lock.tryLock()) {
      return false;
    }
    if (word.get() == version + 1) {
      return true;
    }
    lock.unlock();
    return false;
  }

  @Override
  public void lock() {
    lock.lock();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    lock.lockInterruptibly();
  }

  @Override
  public boolean tryLock() {
    return lock.tryLock();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return lock.tryLock(time, unit);
  }

  @Override
  public void unlock() {
    lock.unlock();
  }

  @Override
  public boolean isFair() {
    return fair;
  }

  @Override
  public Collection<Thread> queuedThreads() {
    return queue.get();
  }
}
