package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.memory.WriteBuffer;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A ring of the locations written by recent buffered commits, after RingSTM (Spear, Michael and von
 * Praun, 2008).
 *
 * <p>A commit uses up one version per location and tags each entry with its version. A reader walks
 * the versions since its snapshot, and an entry with the wrong tag is a conflict. That one rule
 * covers a ring that has wrapped, a ring that was replaced, and an owner that wrote in place and
 * logged nothing. Tags repeat only after 2<sup>43</sup> versions.
 */
final class CommitLog {
  private static final int INDEX_BITS = 12;
  private static final int ENTRIES = 1 << INDEX_BITS;

  private static final VarHandle ENTRY = MethodHandles.arrayElementVarHandle(long[].class);

  /**
   * Written under the mutex and published by the version word. Opaque, so that an entry being
   * overwritten by a later commit is read whole, tag and key together.
   */
  private final long[] entries = new long[ENTRIES];

  static int keyOf(long address) {
    return (int) (address / Integer.BYTES);
  }

  /** Logs the writes of the commit that found the lock free at {@code version}. */
  void record(long version, WriteBuffer writes) {
    for (int i = 0; i < writes.size(); i++) {
      put(version + 2L * i, keyOf(writes.addressAt(i)));
    }
  }

  /** Logs a hold that wrote nothing. No location has address zero. */
  void recordNothing(long version) {
    put(version, 0);
  }

  /** Returns whether no write between two even versions can have touched {@code reads}. */
  boolean spares(ReadSet reads, long from, long to) {
    for (long version = from; version != to; version += 2) {
      long entry = (long) ENTRY.getOpaque(entries, indexOf(version));
      if ((int) (entry >>> Integer.SIZE) != tagOf(version) || reads.mayContain((int) entry)) {
        return false;
      }
    }
    return true;
  }

  private void put(long version, int key) {
    long entry = (long) tagOf(version) << Integer.SIZE | Integer.toUnsignedLong(key);
    ENTRY.setOpaque(entries, indexOf(version), entry);
  }

  private static int indexOf(long version) {
    return (int) (version >>> 1) & (ENTRIES - 1);
  }

  /** The sign bit tells a written entry from a fresh one. */
  private static int tagOf(long version) {
    return (int) (version >>> (1 + INDEX_BITS)) | Integer.MIN_VALUE;
  }
}
