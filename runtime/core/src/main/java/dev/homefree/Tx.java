package dev.homefree;

import dev.homefree.internal.base.memory.Access;

/**
 * The handle through which a section reaches tracked memory.
 *
 * <p>A section's {@code Tx} belongs to its thread and lasts until the section ends; any other use
 * throws {@link IllegalStateException}.
 *
 * <p>A body may run more than once. An attempt that loses a conflict is unwound by an {@link Error}
 * thrown from one of its accesses. Catching that error does no harm and no good: the attempt stays
 * aborted. Anything that must happen exactly once goes in {@link #afterCommit} or after {@link
 * #irrevocable}.
 */
public sealed interface Tx permits Access, Epoch {
  /**
   * Returns the handle for ordinary, untracked loads and stores, good on any thread at any time.
   * Use it on data that no section can be touching: before it is shared, after it is unlinked, or
   * between {@link ElidedLock#lock} and {@link ElidedLock#unlock}.
   */
  static Tx plain() {
    return Access.PLAIN;
  }

  /**
   * Runs {@code action} once, on this thread, after the outermost section has ended and given up
   * its lock; never if this attempt is discarded; at once if this handle belongs to no section.
   * Actions run in order. If some throw, the rest still run and the first exception reaches the
   * caller.
   */
  void afterCommit(Runnable action);

  /**
   * Takes the lock for real, restarting the body if need be. The code after this call runs exactly
   * once. A hardware transaction has no lock to take, and aborts.
   */
  void irrevocable();

  /** Returns whether this attempt can still be discarded. */
  boolean isSpeculative();

  /**
   * Discards this attempt. A section runs again, in the end under its lock.
   *
   * @param code 0 to 255; a transaction on a machine reports it in its status
   * @throws IllegalStateException if the attempt is not {@linkplain #isSpeculative speculative}
   */
  void abort(int code);
}
