package dev.homefree.bench.workload.stamp.labyrinth;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;

/** A grid, its walls, and the pairs of cells to join. Paths may share ends, and nothing else. */
record Maze(Dimensions dimensions, BitSet walls, List<Ends> paths) implements Serializable {
  static final int GENERATED_DEPTH = 5;

  record Ends(int source, int destination) implements Serializable {}

  /** Shaped like STAMP's inputs: {@code side} paths between distinct cells, and no walls. */
  static Maze generate(int side, long seed) {
    return generate(new Dimensions(side, side, GENERATED_DEPTH), side, seed);
  }

  /** The grid must have two cells for each path. */
  static Maze generate(Dimensions dimensions, int pathCount, long seed) {
    int[] ends =
        new SplittableRandom(seed)
            .ints(0, dimensions.cells())
            .distinct()
            .limit(2L * pathCount)
            .toArray();
    var paths = new ArrayList<Ends>();
    for (int path = 0; path < pathCount; path++) {
      paths.add(new Ends(ends[2 * path], ends[2 * path + 1]));
    }
    return new Maze(dimensions, new BitSet(), List.copyOf(paths));
  }

  /** The cells that no path may pass through: the walls, and every path's ends. */
  BitSet reservedCells() {
    var reserved = (BitSet) walls.clone();
    for (Ends ends : paths) {
      reserved.set(ends.source());
      reserved.set(ends.destination());
    }
    return reserved;
  }
}
