package dev.homefree.bench.workload.loops.generated;

import java.io.Serializable;

/**
 * The options of a loop over generated data.
 *
 * @param size how much data the iterations share
 * @param work rounds of xorshift inside each iteration
 */
public record LoopShape(int size, int iterations, int work, long seed) implements Serializable {
  public static final int MAX_SIZE = 1 << 24;
  static final int MAX_ITERATIONS = 1 << 30;
}
