package dev.homefree.internal.base.memory;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * The sequence word that elided sections poll: even while the lock is free, odd while it is held,
 * and never the same twice. It would take 2<sup>63</sup> holds to come round, and versions are only
 * compared for equality or subtracted, so even that is harmless.
 *
 * <p>The protocol is a seqlock's. An owner makes the word odd before its first store and even after
 * its last. A reader reads an even word, loads data, and then checks that the word {@link #stillIs}
 * the same.
 */
public final class VersionWord extends Padding {
  /** A word that stays zero, for handles that have nothing to poll. */
  public static final VersionWord STILL = new VersionWord(0);

  private static final VarHandle VERSION =
      VarHandles.field(MethodHandles.lookup(), "version", long.class);

  /** The write that makes it even publishes the owner's stores to whoever reads that value. */
  private volatile long version;

  @SuppressWarnings("unused") // Padding's counterpart, on the far side.
  private long q0, q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13;

  public VersionWord(long version) {
    this.version = version;
  }

  public static boolean isHeld(long version) {
    return (version & 1) != 0;
  }

  public long get() {
    return version;
  }

  /** Returns whether no owner has come since {@code expected}, nor reached any earlier load. */
  public boolean stillIs(long expected) {
    // Keeps the data loads before the read of the word (stress: ConsistentView).
    VarHandle.acquireFence();
    return version == expected;
  }

  /** Moves the word from the even {@code expected} to held. */
  public boolean tryHold(long expected) {
    // Reading first leaves the line shared when the CAS would fail anyway.
    if (version != expected || !VERSION.compareAndSet(this, expected, expected + 1)) {
      return false;
    }
    // Keeps the owner's data stores after the odd word (stress: ConsistentView).
    VarHandle.storeStoreFence();
    return true;
  }

  /** Skips {@code count} versions, staying held. For the owner. */
  public void skip(int count) {
    VERSION.setOpaque(this, version + 2L * count);
  }

  /** A volatile write, so that the owner's next look at the wait queue cannot pass it. */
  public void release() {
    long held = version;
    version = held + 1;
  }
}
