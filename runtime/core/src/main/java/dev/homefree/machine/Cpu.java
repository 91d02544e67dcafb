package dev.homefree.machine;

import dev.homefree.AbortCause;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.internal.machine.cache.MachineCpu;
import java.util.function.BooleanSupplier;

/**
 * One thread's processor on a {@link Machine}: the instructions that locks are made of. It belongs
 * to that thread. As in hardware, whatever it does during a transaction is part of the transaction.
 */
public sealed interface Cpu extends Atomics permits MachineCpu {
  /** Returns the handle for this processor's loads and stores. It never expires. */
  Tx tx();

  /**
   * Returns the instructions with the {@code XACQUIRE} prefix. Under HLE such a store starts a
   * transaction and is skipped: its line is only read, though this thread sees the stored value.
   * Elsewhere the prefix is ignored.
   */
  Atomics acquiring();

  /**
   * Returns the instructions with the {@code XRELEASE} prefix. Such a store to an elided cell
   * commits the transaction if it restores the cell's value, and aborts it otherwise.
   */
  Atomics releasing();

  /**
   * Waits until the cell holds {@code value}: spins briefly, then parks. As with {@code PAUSE}, a
   * transaction that would have to wait aborts.
   */
  void spinUntil(TxLong cell, long value);

  /**
   * Waits in the same way for any condition on cells that it reads through {@link #tx}. Every store
   * to their lines wakes the thread, so prefer the other form where it fits.
   */
  void spinUntil(BooleanSupplier condition);

  /** Charges this thread for computation, on a simulated clock. Otherwise it does nothing. */
  void compute(long cycles);

  /**
   * Makes one of this thread's coming transactions abort, to exercise a fallback path. Each call
   * takes the next transaction that has no injection yet, elided sections included.
   *
   * @param access which tracked load or store aborts, from 1, counting the lock's own; a
   *     transaction that makes fewer aborts when it tries to commit
   */
  void injectAbort(AbortCause cause, int access);
}
