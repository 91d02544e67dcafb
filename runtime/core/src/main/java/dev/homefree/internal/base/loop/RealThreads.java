package dev.homefree.internal.base.loop;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Helpers borrowed from an executor, and waits that spin and then park. */
public final class RealThreads implements Host {
  /** Longer than a tuned epoch, since waking a thread takes about as long as one. */
  private static final long SPIN_NANOS = 200_000;

  private static final int SPINS_PER_YIELD = 256;

  /** A waiter adds itself and then tests; a waker makes the test true and then looks here. */
  private final Queue<Thread> sleepers = new ConcurrentLinkedQueue<>();

  /**
   * Tasks submitted and not started. They serve later offers, so a busy pool's queue stays short.
   */
  private final AtomicInteger queued = new AtomicInteger();

  private final int helpers;
  private final Executor executor;

  /**
   * Publishes the job to the helpers. Cleared, so that a queued task pins none of the user's data.
   */
  private volatile @Nullable Runnable offer;

  public RealThreads(int helpers, Executor executor) {
    this.helpers = helpers;
    this.executor = executor;
  }

  @Override
  public void recruit(Runnable job) {
    offer = job;
    for (int wanted = helpers - queued.get(); wanted > 0; wanted--) {
      queued.incrementAndGet();
      try {
        executor.execute(this::help);
      } catch (RejectedExecutionException refused) {
        queued.decrementAndGet();
        return;
      }
    }
  }

  private void help() {
    queued.decrementAndGet();
    Runnable job = offer;
    if (job != null) {
      job.run();
    }
  }

  @Override
  public void dismiss() {
    offer = null;
  }

  @Override
  @SuppressWarnings("ThreadPriorityCheck") // The awaited thread may need this processor.
  public void await(BooleanSupplier condition) {
    long start = 0;
    for (int spins = 1; !condition.getAsBoolean(); spins++) {
      if (spins % SPINS_PER_YIELD != 0) {
        Thread.onSpinWait();
        continue;
      }
      start = spins == SPINS_PER_YIELD ? now() : start;
      if (now() - start > SPIN_NANOS) {
        sleepUntil(condition);
        return;
      }
      Thread.yield();
    }
  }

  /**
   * The condition sees an interrupt before it is put aside, and the status is restored at the end.
   */
  private void sleepUntil(BooleanSupplier condition) {
    Thread thread = Thread.currentThread();
    boolean interrupted = false;
    sleepers.add(thread);
    try {
      boolean pending = thread.isInterrupted();
      while (!condition.getAsBoolean()) {
        if (pending) {
          interrupted |= Thread.interrupted();
        }
        LockSupport.park(this);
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
