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
  MESSAGE,
  /** Added to a {@link #MISS} when the shared cache does not have the line either. */
  MEMORY,
  /** Added, each way, to a request or message that leaves its node. */
  REMOTE,
  /** Added, each way, for every link of the {@link Interconnect} that it crosses. */
  HOP,
  /** The instructions between one tracked access and the next. */
  INSTRUCTIONS,
  /** An arbiter's work on one request to commit. */
  ARBITRATION,
  /** Passing TCC's token, while the bus stays idle. */
  TOKEN,
  /** Each line of a commit that is broadcast. It stands for the bus's bandwidth. */
  BROADCAST,
  /** Writing one line back: to commit or merge a version, or to free a set. */
  WRITE_BACK
}
