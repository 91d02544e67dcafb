package dev.homefree.internal.base.section;

import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/** Waiting for something that another thread is a few instructions from finishing. */
public final class Backoff {
  private static final int SPINS = 64;
  private static final int YIELDS = 64;
  private static final long SLEEP_NANOS = 20_000;

  /** The round at which pauses stop being cheap. */
  public static final int FIRST_SLEEP = SPINS + YIELDS;

  private Backoff() {}

  /**
   * Starts a wait that spins, then yields in case that thread has lost its processor, then sleeps.
   * Yielding is not enough: virtual threads that yield to each other can keep a third from ever
   * being mounted.
   */
  public static IdleStrategy start() {
    return new BackoffIdleStrategy(SPINS, YIELDS, SLEEP_NANOS, SLEEP_NANOS);
  }
}
