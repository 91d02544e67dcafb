package dev.homefree.internal.machine.cache;

/** The points at which a paper's hardware departs from plain RTM, for one transaction. */
public interface Extension {
  /** Returns how many distinct lines the transaction may write, if its cache has room for them. */
  default int writeBufferLines() {
    return Integer.MAX_VALUE;
  }

  /** Called when a store does not fit. Returns whether it has committed and now holds the lock. */
  default boolean commitAsOwner() {
    return false;
  }

  /** Called for each invalidation that does not abort the transaction. */
  default void invalidated(int line) {}

  /** Called after a miss, and may wait. Returns false to abort. */
  default boolean mayUseFetchedLine() {
    return true;
  }

  /** Returns whether the next access should first call {@link #attend}. */
  default boolean wantsAttention() {
    return false;
  }

  /** May commit the transaction, so that the access goes on outside it. */
  default void attend() {}

  /** Called for an irrevocable action, and may wait. Returns whether it has committed. */
  default boolean expose() {
    return false;
  }
}
