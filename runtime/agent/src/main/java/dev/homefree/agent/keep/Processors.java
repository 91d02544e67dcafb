package dev.homefree.agent.keep;

import java.time.Duration;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

/** Tells who is keeping the processors busy. For the keeper alone. */
final class Processors {
  private static final long SHORTEST_SPAN = 100_000_000;
  private static final double NEARLY_ALL = 0.8;

  private static final long SHORTEST_PROBE = 15_000_000;
  private static final long LONGEST_PROBE = 80_000_000;
  private static final long PROBE_HOLDS_FOR = 1_000_000_000;

  /** A longer time between two readings of the clock was spent off the processor. */
  private static final long GAP = 200_000;

  private final LongSupplier clock;
  private final LongSupplier processorTime;
  private final IntSupplier count;
  private long probedAt;
  private boolean taken;
  private long lookedAt;
  private long used;
  private boolean allOurs;

  /** The processor time is this JVM's, and zero if it is not known. */
  Processors(LongSupplier clock, LongSupplier processorTime, IntSupplier count) {
    this.clock = clock;
    this.processorTime = processorTime;
    this.count = count;
    lookedAt = clock.getAsLong();
    probedAt = lookedAt - PROBE_HOLDS_FOR;
    used = processorTime.getAsLong();
  }

  static Processors ofThisMachine() {
    return new Processors(
        System::nanoTime, Processors::usedNanos, Runtime.getRuntime()::availableProcessors);
  }

  /**
   * Returns whether other programs leave this JVM less than two processors. Its threads then seldom
   * run at once, so elision has little to gain, and the JIT would take seconds to recover from it.
   */
  boolean areTakenByOthers() {
    long begun = clock.getAsLong();
    if (begun - probedAt < PROBE_HOLDS_FOR) {
      return taken;
    }
    long usedBefore = processorTime.getAsLong();
    boolean starved = isStarved();
    probedAt = clock.getAsLong();
    int wanted = Math.min(2, count.getAsInt());
    taken =
        starved
            && usedBefore != 0
            && processorTime.getAsLong() - usedBefore < 0.7 * wanted * (probedAt - begun);
    return taken;
  }

  /** Spins, to see whether this thread can have a processor to itself. */
  private boolean isStarved() {
    long begun = clock.getAsLong();
    long lost = 0;
    for (long last = begun; last - begun < LONGEST_PROBE; ) {
      long now = clock.getAsLong();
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
      long usedNow = processorTime.getAsLong();
      allOurs = usedNow - used > NEARLY_ALL * span * count.getAsInt();
      used = usedNow;
      lookedAt = now;
    }
    return allOurs;
  }

  private static long usedNanos() {
    try {
      return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
    } catch (SecurityException | UnsupportedOperationException e) {
      return 0;
    }
  }
}
