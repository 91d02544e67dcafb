package dev.homefree;

/** How a section completed. Later releases may add paths. */
public enum SectionPath {
  /** It wrote nothing and never took the lock. */
  READ_ONLY,
  /** It began without the lock and became the owner at a write, without running again. */
  UPGRADED,
  /** It ran without the lock and published its writes at the end. */
  BUFFERED,
  /** It needed the real lock. The only path that is not speculative. */
  LOCKED
}
