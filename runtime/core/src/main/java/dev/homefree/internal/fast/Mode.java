package dev.homefree.internal.fast;

/** How a lock runs its sections for now. Attempts in different modes may safely overlap. */
public enum Mode {
  /** Check the version word after each load; become the owner at the first store. */
  POLLING,
  /** Record loads and buffer stores, so that long writers of different data overlap. */
  BUFFERING,
  /** Take the lock. */
  HOLDING
}
