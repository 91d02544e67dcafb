package dev.homefree.machine;

/**
 * What {@link Chunks#count} counts. Times are in cycles, or nanoseconds on a free-running machine.
 * Later releases may add more.
 */
public enum ChunkEvent {
  COMMIT,
  /** A chunk rolled back to its start. */
  SQUASH,
  /** A chunk rolled back to the start of a later section. */
  PARTIAL_ROLLBACK,
  /** A squash by a commit that exact sets would have found harmless. */
  ALIASED_SQUASH,
  /** A cached line dropped only because it aliased with a commit's W. */
  ALIASED_INVALIDATION,
  /** A message of the commit protocol. */
  MESSAGE,
  /** The time from requests to commit until their cores heard of the grants. */
  COMMIT_LATENCY,
  /**
   * The time from chunks' ends until their commits were visible everywhere, or they were squashed.
   */
  STALL_TIME,
  /** A request to commit, or to preempt, that was refused. */
  DENIAL,
  /** An access that had to wait for another core's commit. */
  BOUNCED_ACCESS,
  /**
   * A chunk that took the sole right to commit before its end: on overflow, for I/O, or when
   * starving.
   */
  EARLY_TOKEN,
  /** A line that did not fit in its cache set. */
  OVERFLOW,
  /** A load that had to search the overflow area. */
  OVERFLOW_SEARCH,
  /** A committed line written back so that its set could hold speculative ones. */
  SET_WRITE_BACK,
  /** An R sent to an arbiter. */
  READ_SIGNATURE,
  /** A commit whose W was empty. */
  EMPTY_WRITE_SET,
  /** A line committed without being in W. */
  PRIVATE_LINE,
  /** A group that formed for a chunk that had been squashed. */
  DEAD_GROUP,
  /** A directory module that reserved itself for a starving chunk. */
  RESERVATION,
  /** A chunk that gave way to one of higher rank. */
  PREEMPTION
}
