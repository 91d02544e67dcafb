package dev.homefree.bench.workload.stamp.labyrinth;

import dev.homefree.Tx;
import dev.homefree.TxIntArray;
import java.util.BitSet;

/** Which cells are taken. A cell that is taken stays so. */
final class Grid {
  static final int FREE = 0;

  /** Negative, which leaves the positive values of a copy to the router's costs. */
  static final int TAKEN = -1;

  private final int[] untracked;
  private final TxIntArray cells;
  private final BitSet doorways = new BitSet();

  Grid(Maze maze) {
    untracked = new int[maze.dimensions().cells()];
    for (Maze.Ends ends : maze.paths()) {
      maze.dimensions().neighbours(ends.source()).forEach(doorways::set);
      maze.dimensions().neighbours(ends.destination()).forEach(doorways::set);
    }
    maze.reservedCells().stream().forEach(cell -> untracked[cell] = TAKEN);
    cells = TxIntArray.wrap("grid", untracked);
  }

  /** Whether the cell is beside the end of a path. */
  boolean isDoorway(int cell) {
    return doorways.get(cell);
  }

  /**
   * Copies the grid without tracking, as STAMP does: with all of it in the read set, any two
   * sections would conflict. The copy is only a hint, since it may miss the latest claims.
   */
  void copyHint(int[] into) {
    System.arraycopy(untracked, 0, into, 0, untracked.length);
  }

  /** Takes all the cells between the route's ends, or none if one of them is taken. */
  boolean tryClaim(Tx tx, int[] route) {
    for (int step = 1; step < route.length - 1; step++) {
      if (cells.get(tx, route[step]) != FREE) {
        return false;
      }
    }
    for (int step = 1; step < route.length - 1; step++) {
      cells.set(tx, route[step], TAKEN);
    }
    return true;
  }
}
