package dev.homefree.bench.workload.loops.real;

import dev.homefree.SpeculativeLoop;
import dev.homefree.TxIntArray;
import java.util.Arrays;
import java.util.Random;

/** Counts the edges at each vertex. An iteration is far too short to gain. */
final class Degrees implements RealLoop {
  private static final int VERTICES = 200_000;
  private static final int EDGES = 4_000_000;

  private final Random random = new Random(1);
  private final int[] tails = random.ints(EDGES, 0, VERTICES).toArray();
  private final int[] heads = random.ints(EDGES, 0, VERTICES).toArray();

  @Override
  public long runFor() {
    int[] degrees = new int[VERTICES];
    for (int edge = 0; edge < EDGES; edge++) {
      degrees[tails[edge]]++;
      degrees[heads[edge]]++;
    }
    return Arrays.hashCode(degrees);
  }

  @Override
  public long runPlainBody(SpeculativeLoop loop) {
    int[] degrees = new int[VERTICES];
    loop.forEachIndex(
        0,
        EDGES,
        edge -> {
          degrees[tails[edge]]++;
          degrees[heads[edge]]++;
        });
    return Arrays.hashCode(degrees);
  }

  @Override
  public long runWithHandles(SpeculativeLoop loop) {
    int[] plain = new int[VERTICES];
    TxIntArray degrees = TxIntArray.wrap(plain);
    loop.forRange(
        0,
        EDGES,
        (epoch, edge) -> {
          epoch.reduce(degrees, tails[edge], 1, Integer::sum);
          epoch.reduce(degrees, heads[edge], 1, Integer::sum);
        });
    return Arrays.hashCode(plain);
  }
}
