package dev.homefree.bench.workload.loops.real;

import dev.homefree.SpeculativeLoop;
import dev.homefree.TxDoubleArray;
import java.util.Arrays;
import java.util.Random;

/**
 * Draws the vectors of related words together by gradient steps. With handles, each vector is a
 * range.
 */
final class Embedding implements RealLoop {
  private static final int WORDS = 30_000;
  private static final int WIDTH = 100;
  private static final int PAIRS = 200_000;
  private static final double RATE = 0.025;

  private final Random random = new Random(1);
  private final double[] start = random.doubles((long) WORDS * WIDTH, -0.1, 0.1).toArray();
  private final int[] words = random.ints(PAIRS, 0, WORDS / 2).toArray();
  private final int[] contexts = random.ints(PAIRS, WORDS / 2, WORDS).toArray();

  private static void step(double[] vectors, int word, int context) {
    double product = 0;
    for (int k = 0; k < WIDTH; k++) {
      product += vectors[word + k] * vectors[context + k];
    }
    double gradient = RATE / (1 + Math.exp(product));
    for (int k = 0; k < WIDTH; k++) {
      double old = vectors[word + k];
      vectors[word + k] = old + gradient * vectors[context + k];
      vectors[context + k] += gradient * old;
    }
  }

  @Override
  public long runFor() {
    double[] vectors = start.clone();
    for (int pair = 0; pair < PAIRS; pair++) {
      step(vectors, words[pair] * WIDTH, contexts[pair] * WIDTH);
    }
    return Arrays.hashCode(vectors);
  }

  @Override
  public long runPlainBody(SpeculativeLoop loop) {
    double[] vectors = start.clone();
    loop.forEachIndex(0, PAIRS, pair -> step(vectors, words[pair] * WIDTH, contexts[pair] * WIDTH));
    return Arrays.hashCode(vectors);
  }

  @Override
  public long runWithHandles(SpeculativeLoop loop) {
    double[] plain = start.clone();
    TxDoubleArray vectors = TxDoubleArray.wrap(plain);
    loop.forRange(
        0,
        PAIRS,
        (epoch, pair) -> {
          double[] both = new double[2 * WIDTH];
          vectors.getRange(epoch, words[pair] * WIDTH, both, 0, WIDTH);
          vectors.getRange(epoch, contexts[pair] * WIDTH, both, WIDTH, WIDTH);
          step(both, 0, WIDTH);
          vectors.setRange(epoch, words[pair] * WIDTH, both, 0, WIDTH);
          vectors.setRange(epoch, contexts[pair] * WIDTH, both, WIDTH, WIDTH);
        });
    return Arrays.hashCode(plain);
  }
}
