package dev.homefree.bench.workload;

import java.util.Arrays;
import java.util.SplittableRandom;

/** A cheap hash of a sequence of words, in which their order counts. */
public final class Digest {
  /** Odd, so that multiplying loses nothing; 2^64 divided by the golden ratio. */
  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

  private Digest() {}

  /** Extends {@code digest} by one word. The high bits of the result are the well-mixed ones. */
  public static long add(long digest, long word) {
    return (Long.rotateLeft(digest, 23) + word) * MULTIPLIER;
  }

  /**
   * A generator for one of a series of things. It is split because SplittableRandom steps by our
   * multiplier, so that consecutive words would get one stream, each a draw ahead of the last.
   */
  public static SplittableRandom randomFor(long digest, long word) {
    return new SplittableRandom(add(digest, word)).split();
  }

  /** Small enough to survive a JSON reader that has only doubles. */
  public static long checksum(long[] words) {
    return Arrays.stream(words).reduce(1, Digest::add) >>> Integer.SIZE;
  }
}
