package dev.homefree.agent.keep;

import java.time.Duration;

/** Tells who is keeping the processors busy. For the keeper alone. */
final class Processors {
  private static final long SHORTEST_SPAN = 100_000_000;
  private static final double NEARLY_ALL = 0.8;

  private static final long SHORTEST_PROBE = 15_000_000;
  private static final long LONGEST_PROBE = 80_000_000;
  private static final long PROBE_HOLDS_FOR = 1_000_000_000;

  /** A longer time between two readings of the clock was spent off the processor. */
  private static final long GAP = 200_000;

  private long probedAt = System.nanoTime() - PROBE_HOLDS_FOR;
  private boolean taken;
  private long lookedAt = System.nanoTime();
  private long used = usedNanos();
  private boolean allOurs;

  /**
   * Returns whether other programs leave this JVM less than two processors. Its threads then seldom
   * run at once, so elision has little to gain, and the JIT would take seconds to recover from it.
   */
  boolean areTakenByOthers() {
    long begun = System.nanoTime();
    if (begun - probedAt < PROBE_HOLDS_FOR) {
      return taken;
    }
    long usedBefore = usedNanos();
    boolean starved = isStarved();
    probedAt = System.nanoTime();
    int wanted = Math.min(2, Runtime.getRuntime().availableProcessors());
    taken =
        starved && usedBefore != 0 && usedNanos() - usedBefore < 0.7 * wanted * (probedAt - begun);
    return taken;
  }

  /** Spins, to see whether this thread can have a processor to itself. */
  private static boolean isStarved() {
    long begun = System.nanoTime();
    long lost = 0;
    for (long last = begun; last - begun < LONGEST_PROBE; ) {
      long now = System.nanoTime();
      lost += now - last > GAP ? now - last : 0;
      last = now;
      if (now - begun > SHORTEST_PROBE && lost < (1 - NEARLY_ALL) * (now - begun)) {
        return false;
      }
    }
    return true;
  }

  /** Only then does a thread that yields help the JIT, and not hand its time to other programs. */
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
