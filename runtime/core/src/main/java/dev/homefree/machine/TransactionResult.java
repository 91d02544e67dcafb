package dev.homefree.machine;

import dev.homefree.AbortCause;
import dev.homefree.Tx;
import dev.homefree.internal.machine.cache.Status;

/** How a hardware transaction ended. Immutable. */
public sealed interface TransactionResult permits Status {
  boolean committed();

  /**
   * Returns why it aborted.
   *
   * @throws IllegalStateException if it committed
   */
  AbortCause cause();

  /**
   * Returns the word that {@code XBEGIN} leaves in {@code EAX}: -1 after a commit; otherwise bit 0
   * for an explicit abort, 1 if a retry may help, 2 for a conflict, 3 for capacity, 5 if it aborted
   * while nested, and the explicit abort's code in bits 24 to 31.
   */
  int status();

  /** Returns bit 1 of an abort's status. */
  boolean mayRetry();

  /** Returns the code given to {@link Tx#abort}, or zero. */
  int code();
}
