package dev.homefree.bench.workload.loops.orders;

/** How an order line gets its row. */
public enum Allocation {
  /** Outside the speculation, with an undo. */
  ESCAPED,
  /** Inside it, where the allocator's count makes each iteration depend on the one before. */
  TRACKED
}
