package dev.homefree.agent.boot;

import java.util.concurrent.atomic.AtomicLong;
import jdk.internal.vm.annotation.DontInline;

/**
 * Waits for a holder to leave, for a bounded time. It never parks, since that could use up a permit
 * of the program's.
 */
final class Patience {
  private static final int QUICK_SPINS = 32;
  private static final long SHORTEST_WAIT = 5_000;
  private static final long LONGEST_WAIT = 2_000_000;
  private static final long TURN = 50_000;
  private static final int MOST_TURNS = 4;

  /** Only for the report. */
  private final AtomicLong waitedNanos = new AtomicLong();

  long takeWaitedNanos() {
    return waitedNanos.get() == 0 ? 0 : waitedNanos.getAndSet(0);
  }

  /** For a thread that has collided. Returns whether the lock was seen free. */
  @DontInline
  static boolean awaitFree(HotLock hot) {
    if (hot.mode != Mode.TAKING_TURNS) {
      return spinUntilFree(hot);
    }
    for (int turn = 0; turn < MOST_TURNS; turn++) {
      hot.bed.stayAway();
      if (spinUntilFree(hot)) {
        return true;
      }
    }
    return false;
  }

  /** For a thread that is about to acquire the lock, and would be slow to wake if it parked. */
  static void beforeAcquiring(HotLock hot) {
    if ((!hot.isMonitor() || hot.mode == Mode.TAKING_TURNS || hot.mode == Mode.REHEARSING)
        && HotLock.isHeld(hot.version())
        && !hot.fair
        && !hot.isHeldByCurrentThread()) {
      awaitFree(hot);
    }
  }

  static boolean spinUntilFree(HotLock hot) {
    for (int spins = 0; spins < QUICK_SPINS; spins++) {
      if (!HotLock.isHeld(hot.version())) {
        return true;
      }
      Thread.onSpinWait();
    }
    // Longer than a section, or readers that gave up would keep making each other give up.
    long limit = Math.min(LONGEST_WAIT, SHORTEST_WAIT + 3 * hot.tuner.nanosPerSection());
    for (long begun = System.nanoTime(); HotLock.isHeld(hot.version()); Thread.onSpinWait()) {
      long waited = System.nanoTime() - begun;
      if (waited > limit) {
        return false;
      } else if (waited > SHORTEST_WAIT) {
        // The holder may have lost its processor.
        giveWay();
      }
    }
    return true;
  }

  /** Leaves the lock's cache lines to the thread that is running. */
  private void stayAway() {
    long begun = System.nanoTime();
    synchronized (this) {
      for (long turn = System.nanoTime(); System.nanoTime() - turn < TURN; ) {
        giveWay();
      }
    }
    waitedNanos.addAndGet(System.nanoTime() - begun);
  }

  /**
   * For a virtual thread. Those that only yield take turns in their carrier's own queue, and keep
   * it from ever looking at new work. A sleep may leave a permit, but takes none.
   */
  static void unmount() {
    try {
      Thread.sleep(0, 1);
    } catch (InterruptedException thePrograms) {
      Thread.currentThread().interrupt();
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // Nothing relies on it but speed.
  static void giveWay() {
    Thread.yield();
  }
}
