package dev.homefree.bench.workload.stamp.ssca2;

import java.io.Serializable;

/** What the generator makes a graph from. */
record GraphShape(
    int scale, double interClique, double unidirectional, int parallelEdges, long seed)
    implements Serializable {
  int vertices() {
    return 1 << scale;
  }

  int maxCliqueSize() {
    return 1 << (scale / 3);
  }

  /** A little above the mean. Sizes are uniform, so a vertex's clique has 2/3 of the largest. */
  double expectedTuples() {
    double degree = maxCliqueSize() * 2.0 / 3 * (1 - unidirectional / 2) + 4 * interClique;
    return vertices() * degree * (parallelEdges + 1) / 2;
  }
}
