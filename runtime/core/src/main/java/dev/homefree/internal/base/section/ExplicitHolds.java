package dev.homefree.internal.base.section;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The {@link Lock} methods, with {@link ReentrantLock}'s behaviour, over any {@link Mutex}. They
 * cannot be undone, so each first makes an enclosing section irrevocable.
 */
public record ExplicitHolds(LockCore core, Mutex mutex) implements Lock {
  @Override
  public void lock() {
    core.acquireUnlessHeld(stopSpeculating());
    addHold();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    ThreadState state = stopSpeculating();
    checkInterrupt();
    if (!core.isHeld(state)) {
      mutex.lockInterruptibly();
    }
    addHold();
  }

  @Override
  public boolean tryLock() {
    boolean acquired = core.isHeld(stopSpeculating()) || mutex.tryLock();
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
    boolean acquired = core.isHeld(state) || mutex.tryLock(time, unit);
    if (acquired) {
      addHold();
    }
    return acquired;
  }

  @Override
  public void unlock() {
    ThreadState state = stopSpeculating();
    int count = mutex.explicitHolds();
    if (count == 0) {
      throw new IllegalMonitorStateException(
          state.isInside(core)
              ? core.name() + " is held by a section, which releases it when the body ends"
              : core.name() + " is not held by this thread");
    }
    mutex.setExplicitHolds(count - 1);
    if (count == 1) {
      core.releaseUnlessHeld(state);
    }
  }

  @Override
  public Condition newCondition() {
    return core.newCondition();
  }

  /** Frees the mutex whatever the holds, and returns how many were explicit. */
  public int releaseForWait() {
    int saved = mutex.explicitHolds();
    mutex.setExplicitHolds(0);
    mutex.unlock();
    return saved;
  }

  public void reacquireAfterWait(int saved) {
    mutex.lock();
    mutex.setExplicitHolds(saved);
  }

  /** Records a hold for a thread that has the mutex. */
  private void addHold() {
    int count = mutex.explicitHolds();
    if (count == Integer.MAX_VALUE) {
      throw new Error("Maximum lock count exceeded");
    }
    mutex.setExplicitHolds(count + 1);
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
