package dev.homefree.internal.section;

/** Waiting for something that another thread is a few instructions from finishing. */
public final class Backoff {
  private static final int SPINS_BEFORE_YIELD = 64;

  private Backoff() {}

  /** Spins at first, then yields in case that thread has lost its processor. */
  @SuppressWarnings("ThreadPriorityCheck")
  public static void pause(int round) {
    if (round >= 0 && round < SPINS_BEFORE_YIELD) {
      Thread.onSpinWait();
    } else {
      Thread.yield();
    }
  }
}
