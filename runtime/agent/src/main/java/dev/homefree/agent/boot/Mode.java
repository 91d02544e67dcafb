package dev.homefree.agent.boot;

/** How sections use a hot lock. */
public enum Mode {
  /** As the program wrote them. The baseline that the others must beat. */
  LOCKING,
  /** Sections that only read are elided, and wait briefly for a holder to leave. */
  POLLING,
  /**
   * As polling, but a thread that collides stays away a while, so that the other runs undisturbed.
   */
  TAKING_TURNS,
  /**
   * As polling, and even a section that always writes is tried first. Its cache misses then fall
   * outside the lock, and it holds that for less time.
   */
  REHEARSING,
  /** As polling, and sections that write run on a buffer. */
  BUFFERING
}
