package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.memory.VersionWord;
import java.util.Collection;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;

/** Somebody else's lock, with a version word that its holder moves. */
public final class WrappedMutex extends VersionedMutex {
  private final Lock wrapped;
  private final boolean fair;

  /** Kept here because {@link Lock} has no way to ask. */
  private final Queue<Thread> waiting = new ConcurrentLinkedQueue<>();

  public WrappedMutex(Lock wrapped, boolean fair) {
    super(new VersionWord(0));
    this.wrapped = wrapped;
    this.fair = fair;
  }

  @Override
  boolean tryLockAt(long version) {
    if (word.get() != version || (fair && !waiting.isEmpty()) || !wrapped.tryLock()) {
      return false;
    }
    if (word.tryHold(version)) {
      return true;
    }
    wrapped.unlock();
    return false;
  }

  @Override
  public boolean tryLock() {
    return wrapped.tryLock() && markHeld();
  }

  @Override
  @SuppressWarnings("LockNotBeforeTry") // Held until unlock().
  public void lock() {
    if (fair || !tryLock()) {
      waiting.add(Thread.currentThread());
      try {
        wrapped.lock();
      } finally {
        waiting.remove(Thread.currentThread());
      }
      markHeld();
    }
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    waiting.add(Thread.currentThread());
    try {
      wrapped.lockInterruptibly();
    } finally {
      waiting.remove(Thread.currentThread());
    }
    markHeld();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    waiting.add(Thread.currentThread());
    try {
      return wrapped.tryLock(time, unit) && markHeld();
    } finally {
      waiting.remove(Thread.currentThread());
    }
  }

  private boolean markHeld() {
    long version = word.get();
    if (VersionWord.isHeld(version) || !word.tryHold(version)) {
      wrapped.unlock();
      throw new IllegalStateException("the wrapped lock let two threads in at once: " + wrapped);
    }
    return true;
  }

  @Override
  public void unlock() {
    word.release();
    wrapped.unlock();
  }

  @Override
  public boolean isFair() {
    return fair;
  }

  @Override
  public Collection<Thread> queuedThreads() {
    return List.copyOf(waiting);
  }
}
