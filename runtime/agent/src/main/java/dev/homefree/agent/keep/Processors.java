package dev.homefree.agent.keep;

import java.time.Duration;

/**
 * Tells whether this JVM is keeping every processor busy. Only then does a thread that yields help
 * the JIT; on a machine that is loaded by others it would hand its time to them.
 */
final class Processors {
  private static final long SHORTEST_SPAN = 100_000_000;
  private static final double NEARLY_ALL = 0.8;

  private long lookedAt = System.nanoTime();
  private long used = usedNanos();
  private boolean allOurs;

  boolean areAllOurs(long now) {
    long span = now - lookedAt;
    if (span >= SHORTEST_SPAN) {
      long usedNow = usedNanos();
      allOurs = usedNow - used > NEARLY_ALL * span * Runtime.getRuntime().availableProcessors();
      used = usedNow;
      lookedAt = now;
    }
    return allOurs;
  }

  /** Zero if the system does not say. */
  private static long usedNanos() {
    try {
      return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
    } catch (SecurityException | UnsupportedOperationException e) {
      return 0;
    }
  }
}
