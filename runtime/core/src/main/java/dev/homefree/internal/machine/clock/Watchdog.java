package dev.homefree.internal.machine.clock;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Notices a simulated thread that is blocked by something that the simulation cannot see. */
final class Watchdog {
  private static final int PATIENCE_CHECKS = 5;

  private final Object scheduler;
  private long lastHandOvers = -1;
  private int checksBlocked;

  Watchdog(Object scheduler) {
    this.scheduler = scheduler;
  }

  /**
   * Returns the error to end the simulation with, once the thread has been blocked for several
   * checks.
   */
  @Nullable IllegalStateException check(Strand running, long handOvers) {
    Thread.State state = running.thread.getState();
    boolean blocked =
        handOvers == lastHandOvers
            && (state == Thread.State.BLOCKED || state == Thread.State.WAITING)
            && LockSupport.getBlocker(running.thread) != scheduler;
    lastHandOvers = handOvers;
    checksBlocked = blocked ? checksBlocked + 1 : 0;
    if (checksBlocked < PATIENCE_CHECKS) {
      return null;
    }
    IllegalStateException error =
        new IllegalStateException(
            "simulated thread "
                + running.core
                + " is blocked on something that is not this machine's, so no other can run");
    error.setStackTrace(running.thread.getStackTrace());
    return error;
  }
}
