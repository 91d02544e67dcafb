package dev.homefree.bench.workload;

import dev.homefree.bench.UsageException;

/**
 * Refuses a problem that the heap cannot hold before it is built, since the collector would
 * struggle for minutes first.
 */
public final class HeapNeed {
  private static final long MEGABYTE = 1 << 20;

  /** The command line's own data, and a machine's. */
  private static final long OTHER_BYTES = 16 * MEGABYTE;

  /** Room for the collector to work in, and for the estimate to be low. */
  private static final double ADVISED_FACTOR = 1.75;

  private static final long ADVICE_STEP = 64;

  private HeapNeed() {}

  /**
   * {@code bytes} is the most that the problem keeps alive at once, as measured for each workload.
   */
  public static void require(double bytes) {
    require(bytes, Runtime.getRuntime().maxMemory());
  }

  static void require(double bytes, long heap) {
    double needed = bytes + OTHER_BYTES;
    if (bytes > OTHER_BYTES && needed > heap) {
      long advised =
          (long) Math.ceil(ADVISED_FACTOR * needed / MEGABYTE / ADVICE_STEP) * ADVICE_STEP;
      throw new UsageException(
          "this problem would run out of memory, with about %s MB of data in a heap of %s MB: raise it with JAVA_OPTS=-Xmx%sm"
              .formatted((long) needed / MEGABYTE, heap / MEGABYTE, advised));
    }
  }
}
