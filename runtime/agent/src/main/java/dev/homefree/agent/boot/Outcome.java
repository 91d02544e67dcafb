package dev.homefree.agent.boot;

/** How a sampled section went. */
public enum Outcome {
  ELIDED,
  /** Elided, having waited or run again. */
  DELAYED,
  /** Took the lock, because other threads kept taking it. */
  COLLIDED,
  /** Took the lock, to write. */
  WROTE,
  /** Took the lock, for something else that an attempt cannot do. */
  REFUSED,
  /** Took the lock, since its copy is still being made. */
  UNREADY,
  /** Took the lock, since the tuner said so or the thread had it already. */
  PASSED
}
