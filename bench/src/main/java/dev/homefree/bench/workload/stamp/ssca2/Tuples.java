package dev.homefree.bench.workload.stamp.ssca2;

/** The directed edges of a multigraph, sorted by source and then target. */
final class Tuples {
  private final int vertices;
  private final int[] sources;
  private final int[] targets;

  Tuples(int vertices, int[] sources, int[] targets) {
    this.vertices = vertices;
    this.sources = sources;
    this.targets = targets;
  }

  int vertices() {
    return vertices;
  }

  int count() {
    return sources.length;
  }

  int source(int tuple) {
    return sources[tuple];
  }

  int target(int tuple) {
    return targets[tuple];
  }

  /** Whether the tuple is a parallel copy of the one before it. */
  boolean repeats(int tuple) {
    return tuple > 0
        && targets[tuple] == targets[tuple - 1]
        && sources[tuple] == sources[tuple - 1];
  }

  /** Returns the first tuple whose source is at least {@code vertex}, or the count. */
  int firstFrom(int vertex) {
    int low = 0;
    int high = sources.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sources[middle] < vertex) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
