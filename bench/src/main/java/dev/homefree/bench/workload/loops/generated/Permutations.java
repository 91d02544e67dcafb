package dev.homefree.bench.workload.loops.generated;

import java.util.SplittableRandom;

/** Seeded orders of indices. */
final class Permutations {
  private Permutations() {}

  /** Returns the numbers below {@code count} in a random order, without boxing them. */
  static int[] shuffled(int count, long seed) {
    var random = new SplittableRandom(seed);
    var order = new int[count];
    for (int next = 0; next < count; next++) {
      int place = random.nextInt(next + 1);
      order[next] = order[place];
      order[place] = next;
    }
    return order;
  }
}
