package dev.homefree.agent.keep;

import dev.homefree.agent.setup.Messages;
import dev.homefree.agent.setup.Threads;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;

/**
 * The keeper's thread. It sleeps until it is given work, and ticks while it has something to tend.
 */
final class Worker extends Thread {
  private static final long TICK_NANOS = 20_000_000;
  private static final long LONGEST_WAIT_NANOS = 10_000_000_000L;

  private final Queue<Runnable> work = new ConcurrentLinkedQueue<>();
  private final Keeper keeper;
  private final boolean synchronous;
  private boolean complained;

  /**
   * Makes the thread.
   *
   * @param synchronous whether a thread that gives it work waits for that to be done, for tests
   */
  Worker(Keeper keeper, boolean synchronous) {
    super(Threads.systemGroup(), null, "homefree-keeper", 0, false);
    this.keeper = keeper;
    this.synchronous = synchronous;
    setDaemon(true);
  }

  void submit(Runnable task) {
    work.add(task);
    LockSupport.unpark(this);
    if (synchronous && Thread.currentThread() != this) {
      // It stays in the queue until it is done. Spinning leaves the thread's permit alone.
      for (long begun = System.nanoTime();
          isQueued(task) && System.nanoTime() - begun < LONGEST_WAIT_NANOS; ) {
        Thread.onSpinWait();
      }
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isQueued(Runnable task) {
    for (Runnable queued : work) {
      if (queued == task) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void run() {
    boolean tending = false;
    long tickedAt = System.nanoTime();
    while (true) {
      try {
        Runnable task = work.peek();
        if (task != null) {
          tending = true;
          try {
            task.run();
          } finally {
            work.remove();
            task = null;
          }
        } else {
          // A program may interrupt every thread that it can find.
          Thread.interrupted();
          LockSupport.parkNanos(tending ? TICK_NANOS : Long.MAX_VALUE);
        }
        long now = System.nanoTime();
        if (tending && now - tickedAt >= TICK_NANOS) {
          tickedAt = now;
          tending = keeper.tick(now);
        }
      } catch (OutOfMemoryError theProgramsOwn) {
        // Whatever was asked for will be asked for again.
      } catch (Throwable failure) {
        complain(failure);
      }
    }
  }

  private void complain(Throwable failure) {
    if (!complained) {
      complained = true;
      Messages.warn(
          "a lock is left as it is, after "
              + failure
              + " at "
              + Arrays.toString(failure.getStackTrace()));
    }
  }
}
