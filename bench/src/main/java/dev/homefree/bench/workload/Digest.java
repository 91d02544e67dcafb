package dev.homefree.bench.workload;

import java.util.Arrays;

/** A cheap hash of a sequence of words, in which their order counts. */
public final class Digest {
  /** Odd, so that multiplying loses nothing; 2^64 divided by the golden ratio. */
  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

  private Digest() {}

  /** Extends {@code digest} by one word. The high bits of the result are the well-mixed ones. */
  public static long add(long digest, long word) {
    return (Long.rotateLeft(digest, 23) + word) * MULTIPLIER;
  }

  /** Small enough to survive a JSON reader that has only doubles. */
  public static long checksum(long[] words) {
    return Arrays.stream(words).reduce(1, Digest::add) >>> Integer.SIZE;
  }
}
