package dev.homefree.internal.base.signature;

import java.util.Arrays;

/**
 * A blocked Bloom filter: a key sets two bits of one 64-bit word, so adding or testing it touches
 * memory once.
 */
public final class BloomSignature implements Signature {
  public static final int MIN_BITS = Long.SIZE;
  public static final int MAX_BITS = 1 << 26;

  private final long[] words;
  private boolean empty = true;

  /** Makes an empty signature of {@code bits} bits, a power of two within the limits above. */
  public BloomSignature(int bits) {
    if (!isValidSize(bits)) {
      throw new IllegalArgumentException("not a signature size: " + bits);
    }
    words = new long[bits / Long.SIZE];
  }

  public static boolean isValidSize(int bits) {
    return bits >= MIN_BITS && bits <= MAX_BITS && Integer.bitCount(bits) == 1;
  }

  @Override
  public void add(int key) {
    long hash = hash(key);
    words[wordOf(hash)] |= maskOf(hash);
    empty = false;
  }

  @Override
  public boolean mayContain(int key) {
    long hash = hash(key);
    long mask = maskOf(hash);
    return (words[wordOf(hash)] & mask) == mask;
  }

  @Override
  public boolean isEmpty() {
    return empty;
  }

  @Override
  public void clear() {
    if (!empty) {
      Arrays.fill(words, 0);
      empty = true;
    }
  }

  private static long hash(int key) {
    return key * 0x9E37_79B9_7F4A_7C15L;
  }

  private int wordOf(long hash) {
    return (int) (hash >>> 34) & (words.length - 1);
  }

  /** One bit in each half of the word. */
  private static long maskOf(long hash) {
    return 1L << (hash >>> 59) | 1L << Integer.SIZE << ((hash >>> 54) & 31);
  }
}
