package dev.homefree.bench.workload.loops.colouring;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;

/** An undirected graph without loops or repeated edges, its vertices numbered from 0. */
final class Graph implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int GENERATED_EDGES_PER_VERTEX = 8;

  /** A vertex's neighbours lie from its offset up to the next vertex's. */
  private final int[] offsets;

  private final int[] neighbours;

  /** {@code ends} holds two vertices for each edge. Loops and repeats among them are dropped. */
  Graph(int vertices, int[] ends) {
    var arcs = new long[ends.length];
    Arrays.setAll(arcs, end -> ((long) ends[end] << Integer.SIZE) | ends[end ^ 1]);
    Arrays.sort(arcs);
    offsets = new int[vertices + 1];
    var targets = new int[arcs.length];
    int kept = 0;
    for (int arc = 0; arc < arcs.length; arc++) {
      int source = (int) (arcs[arc] >>> Integer.SIZE);
      int target = (int) arcs[arc];
      if (source != target && (arc == 0 || arcs[arc] != arcs[arc - 1])) {
        targets[kept++] = target;
        offsets[source + 1]++;
      }
    }
    for (int vertex = 0; vertex < vertices; vertex++) {
      offsets[vertex + 1] += offsets[vertex];
    }
    neighbours = Arrays.copyOf(targets, kept);
  }

  static Graph generate(int vertices, long seed) {
    long ends = 2L * GENERATED_EDGES_PER_VERTEX * vertices;
    return new Graph(vertices, new SplittableRandom(seed).ints(ends, 0, vertices).toArray());
  }

  int vertices() {
    return offsets.length - 1;
  }

  int edges() {
    return neighbours.length / 2;
  }

  int degree(int vertex) {
    return offsets[vertex + 1] - offsets[vertex];
  }

  int neighbour(int vertex, int position) {
    return neighbours[offsets[vertex] + position];
  }
}
