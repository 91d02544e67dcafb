package dev.homefree.internal.base.section;

import java.util.concurrent.locks.LockSupport;

/** Waiting for something that another thread is a few instructions from finishing. */
public final class Backoff {
  /** The round at which pauses stop being cheap. */
  public static final int FIRST_SLEEP = 128;

  private static final int FIRST_YIELD = 64;
  private static final long SLEEP_NANOS = 20_000;

  private Backoff() {}

  /**
   * Spins, then yields in case that thread has lost its processor, then sleeps. Yielding is not
   * enough: virtual threads that yield to each other can keep a third from ever being mounted.
   */
  @SuppressWarnings("ThreadPriorityCheck")
  public static void pause(int round) {
    if (round < FIRST_YIELD) {
      Thread.onSpinWait();
    } else if (round < FIRST_SLEEP) {
      Thread.yield();
    } else {
      LockSupport.parkNanos(SLEEP_NANOS);
    }
  }
}
