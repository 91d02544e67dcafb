package dev.homefree.bench.jmh;

import java.lang.management.ManagementFactory;
import java.util.Objects;

/** Weighs the heap. */
final class Heap {
  private Heap() {}

  /**
   * What the last collection left. Current use would also count the allocation buffers that running
   * threads have taken since.
   */
  static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .map(pool -> pool.getCollectionUsage())
        .filter(Objects::nonNull)
        .mapToLong(usage -> usage.getUsed())
        .sum();
  }
}
