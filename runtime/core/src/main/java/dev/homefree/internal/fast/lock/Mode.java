package dev.homefree.internal.fast.lock;

/** How a lock runs its sections for now. Attempts in different modes may safely overlap. */
public enum Mode {
  /** Check the version word after each load; become the owner at the first store. */
  POLLING,
  /** Record loads and buffer stores, so that long writers of different data overlap. */
  BUFFERING,
  /** Take the lock. */
  HOLDING,
  /**
   * Poll, but nap after a collision. When moving cache lines costs more than the sections do, one
   * thread running alone for a while beats any number running together.
   */
  BACKING_OFF,
  /** Take the lock, but nap on finding it held, for the same reason. */
  TAKING_TURNS;

  boolean polls() {
    return this == POLLING || this == BACKING_OFF;
  }

  boolean holds() {
    return this == HOLDING || this == TAKING_TURNS;
  }

  boolean naps() {
    return this == BACKING_OFF || this == TAKING_TURNS;
  }
}
