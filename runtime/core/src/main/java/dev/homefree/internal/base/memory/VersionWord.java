package dev.homefree.internal.base.memory;

import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;

/**
 * The sequence word that elided sections poll: even while the lock is free, odd while it is held,
 * and never the same twice. It would take 2<sup>63</sup> holds to come round, and versions are only
 * compared for equality or subtracted, so even that is harmless.
 *
 * <p>The protocol is a seqlock's. An owner makes the word odd before its first store and even after
 * its last. A reader reads an even word, loads data, and then checks that the word {@link #stillIs}
 * the same.
 *
 * <p>The word is a synchronizer's state, so that a lock's version, owner and queue are one small
 * object.
 */
public class VersionWord extends AbstractQueuedLongSynchronizer {
  /** A word that stays zero, for handles that have nothing to poll. */
  public static final VersionWord STILL = new VersionWord(0);

  public VersionWord(long version) {
    setState(version);
  }

  public static boolean isHeld(long version) {
    return (version & 1) != 0;
  }

  public final long version() {
    return getState();
  }

  /** Returns whether no owner has come since {@code expected}, nor reached any earlier load. */
  public final boolean stillIs(long expected) {
    // Keeps the data loads before the read of the word (stress: ConsistentView).
    VarHandle.acquireFence();
    return getState() == expected;
  }

  /** Moves the word from the even {@code expected} to held. */
  public final boolean tryHold(long expected) {
    // Reading first leaves the line shared when the CAS would fail anyway.
    if (getState() != expected || !compareAndSetState(expected, expected + 1)) {
      return false;
    }
    // Keeps the owner's data stores after the odd word (stress: ConsistentView).
    VarHandle.storeStoreFence();
    return true;
  }

  /** Skips {@code count} versions, staying held. For the owner. */
  public final void skip(int count) {
    setState(getState() + 2L * count);
  }

  /**
   * Publishes the owner's stores. A volatile write, so that its next look at the wait queue cannot
   * pass it.
   */
  public final void free() {
    setState(getState() + 1);
  }
}
