package dev.homefree.internal.base.section;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The one order in which a section takes several locks. It costs a lock nothing until it is first
 * used so.
 */
public final class LockOrder {
  /** Ranks go by first use, so a simulation repeats. */
  private static final AtomicLong RANKS = new AtomicLong();

  private LockOrder() {}

  public static List<LockCore> of(List<LockCore> locks) {
    if (locks.isEmpty()) {
      throw new IllegalArgumentException("a section needs at least one lock");
    }
    if (locks.stream()
            .map(lock -> ((Mutex) lock.mutex()).machine())
            .filter(Objects::nonNull)
            .distinct()
            .count()
        > 1) {
      throw new IllegalArgumentException("a section's locks cannot be on different machines");
    }
    // The first lock's handle serves them all, and a machine must see its accesses.
    Comparator<LockCore> order =
        Comparator.comparing(lock -> ((Mutex) lock.mutex()).machine() == null);
    locks.forEach(LockOrder::rankOf);
    return locks.stream().distinct().sorted(order.thenComparingLong(LockOrder::rankOf)).toList();
  }

  private static long rankOf(LockCore lock) {
    Extras extras = lock.extras();
    if (extras.rank == 0) {
      synchronized (extras) {
        if (extras.rank == 0) {
          extras.rank = RANKS.incrementAndGet();
        }
      }
    }
    return extras.rank;
  }
}
