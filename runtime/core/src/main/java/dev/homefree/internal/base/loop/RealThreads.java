package dev.homefree.internal.base.loop;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Helpers borrowed from an executor, and waits that spin and then park. */
public final class RealThreads implements Host {
  /** Longer than a tuned epoch, since waking a thread takes about as long as one. */
  private static final long SPIN_NANOS = 200_000;

  private static final int SPINS_PER_YIELD = 256;
  private static final long SLOW_YIELD_NANOS = 10_000;

  /** A waiter adds itself and then tests; a waker makes the test true and then looks here. */
  private final Queue<Thread> sleepers = new ConcurrentLinkedQueue<>();

  private final Recruiter recruiter;

  public RealThreads(int helpers, Executor executor) {
    recruiter = new Recruiter(helpers, executor);
  }

  @Override
  public void recruit(Runnable job) {
    recruiter.offer(job);
  }

  @Override
  public void remind() {
    recruiter.remind();
  }

  @Override
  public void dismiss() {
    recruiter.withdraw();
  }

  @Override
  public void await(BooleanSupplier condition) {
    await(condition, Long.MAX_VALUE);
  }

  @Override
  public void await(BooleanSupplier condition, long nanos) {
    long start = 0;
    for (int spins = 1; !condition.getAsBoolean(); spins++) {
      if (spins % SPINS_PER_YIELD != 0) {
        Thread.onSpinWait();
        continue;
      }
      start = spins == SPINS_PER_YIELD ? now() : start;
      if (now() - start > SPIN_NANOS) {
        sleepUntil(condition, start, nanos);
        return;
      }
      giveWay();
    }
  }

  /**
   * A slow yield means that another thread had this processor, most likely the awaited one. Linux
   * leaves two that yield to each other together, but looks for an idle processor when one wakes.
   */
  @SuppressWarnings("ThreadPriorityCheck")
  private void giveWay() {
    long before = now();
    Thread.yield();
    if (now() - before > SLOW_YIELD_NANOS) {
      LockSupport.parkNanos(this, SLOW_YIELD_NANOS);
    }
  }

  /**
   * The condition sees an interrupt before it is put aside, and the status is restored at the end.
   */
  private void sleepUntil(BooleanSupplier condition, long start, long nanos) {
    Thread thread = Thread.currentThread();
    boolean interrupted = false;
    sleepers.add(thread);
    try {
      boolean pending = thread.isInterrupted();
      while (!condition.getAsBoolean() && now() - start < nanos) {
        if (pending) {
          interrupted |= Thread.interrupted();
        }
        if (nanos == Long.MAX_VALUE) {
          LockSupport.park(this);
        } else {
          LockSupport.parkNanos(this, nanos - (now() - start));
        }
        pending = thread.isInterrupted();
      }
    } finally {
      sleepers.remove(thread);
      if (interrupted) {
        thread.interrupt();
      }
    }
  }

  @Override
  public void wake() {
    if (!sleepers.isEmpty()) {
      sleepers.forEach(LockSupport::unpark);
    }
  }

  @Override
  public long now() {
    return System.nanoTime();
  }
}
