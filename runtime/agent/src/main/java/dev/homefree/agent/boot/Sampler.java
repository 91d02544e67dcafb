package dev.homefree.agent.boot;

import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.ForceInline;

/**
 * Chooses which of a thread's sections are counted: about one in 50 microseconds, at random, so
 * that counting shares no cache line on the others.
 */
@Contended
final class Sampler {
  private static final int LONGEST_STRIDE = 1024;
  private static final long TOO_SOON = 25_000;
  private static final long TOO_LATE = 200_000;

  private int untilNext = 1;
  private int gap = 1;
  private int stride = 1;
  private long lastAt;
  private long random = Peek.threadId();

  /** Nonzero if the next section is to be counted. */
  @ForceInline
  int due() {
    return (untilNext - 2) >>> 31;
  }

  @ForceInline
  void skip() {
    untilNext--;
  }

  /** Returns how many sections this one stands for, which is usually none. */
  @ForceInline
  int weigh() {
    return --untilNext > 0 ? 0 : gap;
  }

  /** Chooses the next section to count. */
  void sampled(long now) {
    long elapsed = now - lastAt;
    lastAt = now;
    if (elapsed < TOO_SOON && !Site.EXACT) {
      stride = Math.min(LONGEST_STRIDE, 2 * stride);
    } else if (elapsed > TOO_LATE) {
      stride = Math.max(1, stride / 2);
    }
    random = random * 6364136223846793005L + 1442695040888963407L;
    gap = stride / 2 + (int) ((random >>> 33) % stride) + stride % 2;
    untilNext = gap;
  }
}
