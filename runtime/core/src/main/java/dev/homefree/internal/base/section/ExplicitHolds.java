package dev.homefree.internal.base.section;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Lock} methods, with {@link ReentrantLock}'s behaviour, over any {@link Mutex}. They
 * cannot be undone, so each first makes an enclosing section irrevocable.
 */
public final class ExplicitHolds implements Lock {
  private final LockCore lock;

  /**
   * Written under the mutex. A racy read is only compared with the reading thread, which finds
   * itself here exactly when it wrote that and has not since written null.
   */
  private @Nullable Thread owner;

  /** Guarded by the mutex. */
  private int count;

  ExplicitHolds(LockCore lock) {
    this.lock = lock;
  }

  public boolean isOwner() {
    return owner == Thread.currentThread();
  }

  int countForCurrentThread() {
    return isOwner() ? count : 0;
  }

  @Override
  public void lock() {
    lock.acquireUnlessHeld(stopSpeculating());
    addHold();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    ThreadState state = stopSpeculating();
    checkInterrupt();
    if (!lock.isHeld(state)) {
      lock.mutex().lockInterruptibly();
    }
    addHold();
  }

  @Override
  public boolean tryLock() {
    boolean acquired = lock.isHeld(stopSpeculating()) || lock.mutex().tryLock();
    if (acquired) {
      addHold();
    }
    return acquired;
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    requireNonNull(unit, "unit");
    ThreadState state = stopSpeculating();
    checkInterrupt();
    boolean acquired = lock.isHeld(state) || lock.mutex().tryLock(time, unit);
    if (acquired) {
      addHold();
    }
    return acquired;
  }

  @Override
  public void unlock() {
    ThreadState state = stopSpeculating();
    if (!isOwner()) {
      throw new IllegalMonitorStateException(
          state.isInside(lock)
              ? lock.name() + " is held by a section, which releases it when the body ends"
              : lock.name() + " is not held by this thread");
    }
    if (--count == 0) {
      owner = null;
      lock.releaseUnlessHeld(state);
    }
  }

  @Override
  public Condition newCondition() {
    return lock.newCondition();
  }

  /** Frees the mutex whatever the holds, and returns how many were explicit. */
  public int releaseForWait() {
    int saved = count;
    count = 0;
    owner = null;
    lock.mutex().unlock();
    return saved;
  }

  public void reacquireAfterWait(int saved) {
    lock.mutex().lock();
    count = saved;
    owner = saved > 0 ? Thread.currentThread() : null;
  }

  /** Records a hold for a thread that has the mutex. */
  private void addHold() {
    if (count == Integer.MAX_VALUE) {
      throw new Error("Maximum lock count exceeded");
    }
    owner = Thread.currentThread();
    count++;
  }

  /** Makes any section that the calling thread is in irrevocable. */
  public static ThreadState stopSpeculating() {
    ThreadState state = ThreadState.current();
    state.stopSpeculating(0);
    return state;
  }

  public static void checkInterrupt() throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }
}
