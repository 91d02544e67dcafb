package dev.homefree;

/**
 * What {@link LoopStatistics#count} counts, nearly all of it on a machine. Later releases may add
 * more.
 */
public enum LoopEvent {
  /** A squash that kept the epoch's earlier sub-threads. */
  PARTIAL_REWIND,
  /** A load of a location that has caused squashes, which waited until homefree. */
  SYNCHRONIZED_LOAD,
  PREDICTED_LOAD,
  /** A load that got an earlier epoch's uncommitted store. */
  FORWARDED_LOAD,
  /** A store of the value already in memory, which told nobody. */
  SILENT_STORE,
  /** A store that waited because its core held an earlier epoch's version. */
  VERSION_STALL,
  /** An access that had to consult the disambiguation table. */
  TABLE_MESSAGE,
  /** One that had to go on to the global table. */
  GLOBAL_MESSAGE,
  /** A word written back while its epoch held the token. */
  WORD_COMMITTED,
  /** A word written back later, in the place of all its committed versions. */
  WORD_MERGED,
  /** A speculative line that left the cache, for the victim cache or the overflow area. */
  SPILL,
  /** A value saved so that a speculative store could go to memory. */
  UNDO_RECORD,
  /** A word of memory put back after a squash. */
  WORD_RESTORED
}
