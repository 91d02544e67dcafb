package dev.homefree.machine;

/** The things that take time on a simulated clock. Later releases may add more. */
public enum Cost {
  /** Any load or store. The others come on top of it. */
  HIT,
  /** Fetching a line that the core evicted and nobody has taken since, as from a private L2. */
  REFILL,
  /** Fetching a line that no other core has changed, as from the shared cache. */
  MISS,
  /** Fetching a line that another core has changed, or taking one away from others. */
  TRANSFER,
  /** The first part of a transfer, until the request reaches the other core and may abort it. */
  REQUEST,
  /** Beginning and committing a transaction. */
  COMMIT,
  /** Rolling one back. */
  ABORT,
  /** One message of a chunk's commit protocol, across the chip. */
  MESSAGE
}
