package dev.homefree.bench.workload.stamp.kmeans;

import java.io.Serializable;
import java.util.SplittableRandom;

/** Where a clustering starts and when it stops. */
record Goal(int clusters, double threshold, long seed) implements Serializable {
  private static final int MAX_ITERATIONS = 500;

  /** Copies of distinct points, chosen by the seed. */
  double[][] firstCentres(Points points) {
    return new SplittableRandom(seed)
        .split()
        .ints(0, points.count())
        .distinct()
        .limit(clusters)
        .mapToObj(points::copyOf)
        .toArray(double[][]::new);
  }

  boolean isReached(int iterations, int movedPoints, int allPoints) {
    return movedPoints <= threshold * allPoints || iterations == MAX_ITERATIONS;
  }
}
