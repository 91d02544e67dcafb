package dev.homefree.internal.memory;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Hands out simulated addresses. They belong to the data, not to an engine, so there is one space
 * for the JVM. Data of a page or more starts on a page, in the upper half of the space. Each half
 * wraps after 16 GB; two locations with one address can only cause a needless conflict, since
 * buffered writes are matched by object as well.
 */
public final class Addresses {
  public static final int LINE_SHIFT = 6;
  public static final int LINE_BYTES = 1 << LINE_SHIFT;

  public static final int PAGE_BYTES = 4096;

  private static final long HALF_BYTES = 1L << 34;
  private static final long IDENTITIES = 1L << 40;

  // They only have to give each caller a different range; they order nothing.
  private static final AtomicLong NEXT_LINE = new AtomicLong(LINE_BYTES);
  private static final AtomicLong NEXT_PAGE = new AtomicLong();

  private Addresses() {}

  /** Reserves whole lines, and returns the first one's address in words, which is never zero. */
  public static int reserve(long bytes) {
    boolean paged = bytes >= PAGE_BYTES;
    long unit = paged ? PAGE_BYTES : LINE_BYTES;
    // A larger range might never fit between two wraps.
    long rounded = Math.min(HALF_BYTES / 2, (bytes + unit - 1) & -unit);
    long start;
    do {
      start = (paged ? NEXT_PAGE : NEXT_LINE).getAndAdd(rounded) & (HALF_BYTES - 1);
    } while (start + rounded > HALF_BYTES || (start == 0 && !paged));
    return (int) ((paged ? HALF_BYTES + start : start) / Long.BYTES);
  }

  /** Returns whether the address is part of something that starts on a page. */
  public static boolean isPaged(long address) {
    return address >= HALF_BYTES && address < IDENTITIES;
  }

  public static long ofWord(int word) {
    return Integer.toUnsignedLong(word) * Long.BYTES;
  }

  /** The address of an object that has nowhere to keep one. */
  public static long ofIdentity(Object object) {
    return IDENTITIES + ((long) System.identityHashCode(object) << LINE_SHIFT);
  }

  /** Spreads an address over 32 bits, the high ones best (Fibonacci hashing). */
  public static int hash(long address) {
    return (int) ((address * 0x9E37_79B9_7F4A_7C15L) >>> 32);
  }
}
