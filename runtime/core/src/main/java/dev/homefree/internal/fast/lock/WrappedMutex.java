package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.section.LockCondition;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.SignalOrder;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Somebody else's lock, with a version word that its holder moves. */
public final class WrappedMutex extends VersionedMutex {
  private final Lock wrapped;

  /** The same lock, if it is one that says who waits for it. */
  private final @Nullable ReentrantLock reentrant;

  /** Kept here because {@link Lock} has no way to ask. */
  private final Queue<Thread> waiting = new ConcurrentLinkedQueue<>();

  private final SignalOrder signalled = new SignalOrder();

  /** Guarded by the lock. */
  private int explicitHolds;

  WrappedMutex(Lock wrapped) {
    super(0);
    this.wrapped = wrapped;
    this.reentrant = wrapped instanceof ReentrantLock known ? known : null;
  }

  @Override
  boolean owesTurn() {
    return reentrant != null && reentrant.isFair() && reentrant.hasQueuedThreads();
  }

  @Override
  boolean tryLockAt(long version) {
    if (version() != version || owesTurn() || !wrapped.tryLock()) {
      return false;
    }
    if (tryOwn(version)) {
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
    if (isFair() || !tryLock()) {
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
    long version = version();
    if (isHeld(version) || !tryOwn(version)) {
      wrapped.unlock();
      throw new IllegalStateException("the wrapped lock let two threads in at once: " + wrapped);
    }
    return true;
  }

  @Override
  public void unlock() {
    disown();
    wrapped.unlock();
  }

  @Override
  long suspend() {
    long suspended = super.suspend();
    disown();
    return suspended;
  }

  @Override
  void resume(long suspended) {
    markHeld();
    super.resume(suspended);
  }

  @Override
  Condition newConditionOf(LockCore lock) {
    ReentrantLock known = reentrant;
    if (known == null) {
      return new LockCondition(lock, signalled);
    }
    Condition condition = known.newCondition();
    return new QueuedCondition(lock, this, condition, () -> known.getWaitQueueLength(condition));
  }

  @Override
  public int explicitHolds() {
    return isHeldExclusively() ? explicitHolds : 0;
  }

  @Override
  public void setExplicitHolds(int count) {
    explicitHolds = count;
  }

  @Override
  public boolean isFair() {
    return reentrant != null && reentrant.isFair();
  }

  @Override
  public int queueLength() {
    return reentrant != null ? reentrant.getQueueLength() : queuedThreads().size();
  }

  @Override
  public boolean hasQueued(Thread thread) {
    return reentrant != null ? reentrant.hasQueuedThread(thread) : queuedThreads().contains(thread);
  }

  private Set<Thread> queuedThreads() {
    Set<Thread> threads = new HashSet<>(waiting);
    threads.addAll(signalled.threads());
    return threads;
  }

  @Override
  Object stored() {
    return wrapped;
  }
}
