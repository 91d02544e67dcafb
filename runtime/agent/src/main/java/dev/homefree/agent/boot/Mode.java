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
  /** As polling, and sections that write run on a buffer. */
  BUFFERING
}
