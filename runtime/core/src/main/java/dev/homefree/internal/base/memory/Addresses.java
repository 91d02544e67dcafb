package dev.homefree.internal.base.memory;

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
  private static final AtomicLong NEXT_BLOCK = new AtomicLong();
  private static final AtomicLong NEXT_PAGE = new AtomicLong();

  /**
   * What a thread takes at a time for small data, so that threads do not fight over the counter.
   */
  private static final int BLOCK_BYTES = 16 * PAGE_BYTES;

  /** The next address of the thread's block, and the block's end. An array pins no class loader. */
  private static final ThreadLocal<long[]> BLOCKS = ThreadLocal.withInitial(() -> new long[2]);

  private Addresses() {}

  /** Reserves whole lines, and returns the first one's address in words, which is never zero. */
  public static int reserve(long bytes) {
    if (bytes >= PAGE_BYTES) {
      // A larger range might never fit between two wraps.
      long rounded = Math.min(HALF_BYTES / 2, (bytes + PAGE_BYTES - 1) & -PAGE_BYTES);
      return (int) ((HALF_BYTES + take(NEXT_PAGE, rounded)) / Long.BYTES);
    }
    long rounded = (bytes + LINE_BYTES - 1) & -LINE_BYTES;
    long[] block = BLOCKS.get();
    if (block[0] + rounded > block[1]) {
      block[0] = take(NEXT_BLOCK, BLOCK_BYTES);
      block[1] = block[0] + BLOCK_BYTES;
    }
    block[0] += rounded;
    return (int) ((block[0] - rounded) / Long.BYTES);
  }

  /** Returns an offset into one half of the space, never zero. */
  private static long take(AtomicLong next, long bytes) {
    long start;
    do {
      start = next.getAndAdd(bytes) & (HALF_BYTES - 1);
    } while (start == 0 || start + bytes > HALF_BYTES);
    return start;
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
