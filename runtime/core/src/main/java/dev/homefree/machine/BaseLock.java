package dev.homefree.machine;

import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxRef;
import dev.homefree.internal.machine.locks.ClhLock;
import dev.homefree.internal.machine.locks.McsLock;
import dev.homefree.internal.machine.locks.TicketLock;
import dev.homefree.internal.machine.locks.TtasLock;

/**
 * A lock algorithm over simulated memory, for a {@link Scheme} to elide. It need not be reentrant
 * and needs no conditions or time-outs; {@link ElidedLock} adds those.
 *
 * <p>To write one, keep its shared state in {@link TxLong} and {@link TxRef} cells and reach them
 * through the {@link Cpu}. Mark the store that takes the lock with {@link Cpu#acquiring} and the
 * one that frees it with {@link Cpu#releasing}, and wait only in {@code spinUntil}. It will elide
 * under HLE if, for a thread running alone, the second store undoes the first.
 */
public interface BaseLock {
  /** Returns a new test-and-test-and-set lock. It is not fair. */
  static BaseLock ttas() {
    return new TtasLock();
  }

  /** Returns a new MCS queue lock. */
  static BaseLock mcs() {
    return new McsLock();
  }

  /** Returns a new ticket lock, adjusted so that it can be elided. */
  static BaseLock ticket() {
    return new TicketLock(true);
  }

  /** Returns a new CLH queue lock, adjusted so that it can be elided. */
  static BaseLock clh() {
    return new ClhLock(true);
  }

  /** Returns a new textbook ticket lock, which HLE never elides. */
  static BaseLock unadjustedTicket() {
    return new TicketLock(false);
  }

  /** Returns a new textbook CLH lock, which HLE never elides. */
  static BaseLock unadjustedClh() {
    return new ClhLock(false);
  }

  /** Returns a thread's side of the lock, to be used for many acquisitions, one at a time. */
  Contender newContender(Cpu cpu);

  /** Returns whether nobody holds or awaits the lock. It must read what an acquisition writes. */
  boolean isFree(Tx tx);

  /** Returns whether waiters are served in order of arrival. */
  boolean isFair();

  /**
   * One thread's side of a lock. An abort rolls back cells but not Java fields, so {@link #acquire}
   * must be right whatever an earlier, unfinished acquire or release left in them.
   */
  interface Contender {
    /** Does any waiting that comes before the acquiring store. After an abort HLE skips it. */
    default void prepare() {}

    /** Takes the lock. It must not wait before its acquiring store. */
    void acquire();

    /** Takes the lock if that needs no waiting. It is not preceded by {@link #prepare}. */
    boolean tryAcquire();

    void release();
  }
}
