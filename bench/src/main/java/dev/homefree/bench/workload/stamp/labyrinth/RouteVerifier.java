package dev.homefree.bench.workload.stamp.labyrinth;

import dev.homefree.bench.VerificationException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Set;
import java.util.stream.Collectors;

/** Checks routes against the maze alone, trusting neither the shared grid nor the router. */
final class RouteVerifier {
  private static final int NO_REGION = 0;

  private final Maze maze;
  private final Dimensions dimensions;
  private final BitSet taken;

  private RouteVerifier(Maze maze) {
    this.maze = maze;
    this.dimensions = maze.dimensions();
    this.taken = maze.reservedCells();
  }

  /** Takes the cells of each path in the maze's order, with none for a path that is not routed. */
  static void verify(Maze maze, int[][] routes) {
    var verifier = new RouteVerifier(maze);
    for (int path = 0; path < routes.length; path++) {
      if (routes[path].length > 0) {
        verifier.checkRoute(maze.paths().get(path), routes[path]);
      }
    }
    if (Arrays.stream(routes).anyMatch(route -> route.length == 0)) {
      verifier.checkUnroutedAreBlocked(routes);
    }
  }

  private void checkRoute(Maze.Ends ends, int[] route) {
    if (route[0] != ends.source() || route[route.length - 1] != ends.destination()) {
      throw broken(ends, "does not join its own ends");
    }
    for (int step = 1; step < route.length; step++) {
      int cell = route[step];
      if (cell < 0 || cell >= dimensions.cells()) {
        throw broken(ends, "leaves the grid");
      }
      if (dimensions.distance(route[step - 1], cell) != 1) {
        throw broken(ends, "jumps to " + dimensions.describe(cell));
      }
      if (step < route.length - 1 && taken.get(cell)) {
        String obstacle = maze.walls().get(cell) ? "a wall" : "a path";
        throw broken(ends, "crosses " + obstacle + " at " + dimensions.describe(cell));
      }
      taken.set(cell);
    }
  }

  /** Cells are never freed, so a path that was blocked at its turn is still blocked now. */
  private void checkUnroutedAreBlocked(int[][] routes) {
    int[] regions = labelFreeRegions();
    for (int path = 0; path < routes.length; path++) {
      Maze.Ends ends = maze.paths().get(path);
      if (routes[path].length == 0 && canJoin(ends, regions)) {
        throw broken(ends, "is not routed, though there is room for it");
      }
    }
  }

  private boolean canJoin(Maze.Ends ends, int[] regions) {
    return dimensions.distance(ends.source(), ends.destination()) == 1
        || !Collections.disjoint(
            regionsBeside(ends.source(), regions), regionsBeside(ends.destination(), regions));
  }

  private Set<Integer> regionsBeside(int cell, int[] regions) {
    return dimensions
        .neighbours(cell)
        .mapToObj(neighbour -> regions[neighbour])
        .filter(region -> region != NO_REGION)
        .collect(Collectors.toSet());
  }

  /** Gives free cells that are connected the same number. */
  private int[] labelFreeRegions() {
    int[] regions = new int[dimensions.cells()];
    int[] pending = new int[regions.length];
    for (int cell = 0; cell < regions.length; cell++) {
      if (!taken.get(cell) && regions[cell] == NO_REGION) {
        flood(cell, regions, pending);
      }
    }
    return regions;
  }

  private void flood(int start, int[] regions, int[] pending) {
    int[] neighbours = new int[Dimensions.MAX_NEIGHBOURS];
    regions[start] = start + 1;
    pending[0] = start;
    int pendingCount = 1;
    while (pendingCount > 0) {
      int count = dimensions.neighbours(pending[--pendingCount], neighbours);
      for (int i = 0; i < count; i++) {
        int neighbour = neighbours[i];
        if (!taken.get(neighbour) && regions[neighbour] == NO_REGION) {
          regions[neighbour] = regions[start];
          pending[pendingCount++] = neighbour;
        }
      }
    }
  }

  private VerificationException broken(Maze.Ends ends, String problem) {
    String source = dimensions.describe(ends.source());
    String destination = dimensions.describe(ends.destination());
    return new VerificationException(
        "the path from " + source + " to " + destination + " " + problem);
  }
}
