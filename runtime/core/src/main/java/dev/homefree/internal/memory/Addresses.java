package dev.homefree.internal.memory;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Hands out simulated addresses. They belong to the data, not to an engine, so there is one space
 * for the JVM. It wraps after 32 GB; two locations with one address can only cause a needless
 * conflict, since buffered writes are matched by object as well.
 */
public final class Addresses {
  public static final int LINE_SHIFT = 6;
  public static final int LINE_BYTES = 1 << LINE_SHIFT;

  private static final int PAGE_BYTES = 4096;

  /** Only has to give each caller a different range; it orders nothing. */
  private static final AtomicLong NEXT = new AtomicLong(LINE_BYTES);

  private Addresses() {}

  /** Reserves whole lines, and returns the first one's address in words, which is never zero. */
  public static int reserve(long bytes) {
    long rounded = (bytes + LINE_BYTES - 1) & -LINE_BYTES;
    int word;
    do {
      word = (int) (NEXT.getAndAdd(rounded) / Long.BYTES);
    } while (word == 0);
    return word;
  }

  /** As {@link #reserve}, with no word equal to zero, and a page or more from a page boundary. */
  public static int reserveRange(long bytes) {
    int alignment = bytes < PAGE_BYTES ? LINE_BYTES : PAGE_BYTES;
    while (true) {
      long start = (ofWord(reserve(bytes + alignment - LINE_BYTES)) + alignment - 1) & -alignment;
      if (start + bytes <= ofWord(-1)) {
        return (int) (start / Long.BYTES);
      }
    }
  }

  public static long ofWord(int word) {
    return Integer.toUnsignedLong(word) * Long.BYTES;
  }

  /** The address of an object that has nowhere to keep one. */
  public static long ofIdentity(Object object) {
    return (long) System.identityHashCode(object) << LINE_SHIFT;
  }

  /** Spreads an address over 32 bits, the high ones best (Fibonacci hashing). */
  public static int hash(long address) {
    return (int) ((address * 0x9E37_79B9_7F4A_7C15L) >>> 32);
  }
}
