package dev.homefree;

import dev.homefree.internal.base.loop.DependenceCost;

/** Data that iterations of a loop depended on each other through, and what that cost. Immutable. */
public sealed interface Dependence permits DependenceCost {
  /** Returns the name of the cell, array or field. */
  String name();

  /** Returns the location last at fault: for an array, its name and an index. */
  String location();

  /** Returns how many epochs it squashed. */
  long squashes();

  /** Returns the time that those epochs had run for: nanoseconds, or simulated cycles. */
  long lostTime();
}
