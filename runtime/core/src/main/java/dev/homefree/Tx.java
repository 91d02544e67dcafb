package dev.homefree;

import dev.homefree.internal.base.memory.Access;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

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

  /**
   * Undoes the enclosing {@link ElidedLock#atomically}, sleeps until something that it read has
   * changed, and runs it again. It does not return. In the first alternative of {@link #orElse}, it
   * undoes that alone.
   *
   * @throws IllegalStateException outside {@code atomically}, or after {@link #irrevocable}
   */
  default void retry() {
    throw outsideAtomically("retry");
  }

  /**
   * Returns if the enclosing {@link ElidedLock#atomically} has waited this long in all, and is
   * otherwise a {@link #retry} that sleeps no longer than that.
   */
  default void retryFor(Duration timeout) {
    throw outsideAtomically("retryFor");
  }

  /**
   * Runs {@code first} or, if that retries, undoes it and runs {@code second}. If both retry, the
   * section waits on what both read. One that throws is undone, and its exception reaches the
   * caller.
   *
   * @throws IllegalStateException outside {@link ElidedLock#atomically}, or after {@link
   *     #irrevocable}
   */
  default <T extends @Nullable Object, X extends Exception> T orElse(
      TxFunction<? extends T, ? extends X> first, TxFunction<? extends T, ? extends X> second)
      throws X {
    throw outsideAtomically("orElse");
  }

  private static IllegalStateException outsideAtomically(String operation) {
    return new IllegalStateException(
        operation
            + " needs the Tx of ElidedLock.atomically, which can be undone, and this is not one");
  }
}
