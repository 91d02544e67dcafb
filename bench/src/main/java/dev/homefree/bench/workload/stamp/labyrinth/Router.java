package dev.homefree.bench.workload.stamp.labyrinth;

import dev.homefree.Tx;
import dev.homefree.bench.run.scheme.Meter;
import java.util.Arrays;

/** One thread's router: Lee's algorithm on a private copy of the grid. */
final class Router {
  private static final int[] NO_ROUTE = {};

  /**
   * What crossing a doorway costs beyond one step: enough to pay for a side-step. Routes that pass
   * close by can shut an end in, and then timing decides how many paths fit, even in a roomy maze.
   */
  private static final int DOORWAY_TOLL = 3;

  // What the private work costs on a simulated clock: a cycle a cell is 16 for a line copied.
  private static final long CYCLES_PER_CELL_COPIED = 1;
  private static final long CYCLES_PER_CELL_REACHED = 30;

  private final Meter meter;
  private final Dimensions dimensions;
  private final Grid grid;

  /** The copy, in which a cell that the wave has reached holds the cost of the way to it. */
  private final int[] costs;

  /** A ring of the cells to expand. One that still owes toll goes round again. */
  private final int[] wave;

  Router(Dimensions dimensions, Grid grid) {
    this(dimensions, grid, Meter.NONE);
  }

  Router(Dimensions dimensions, Grid grid, Meter meter) {
    this.meter = meter;
    this.dimensions = dimensions;
    this.grid = grid;
    this.costs = new int[dimensions.cells()];
    this.wave = new int[dimensions.cells()];
  }

  /** Claims a cheapest route and returns its cells, ends included, or no cells if there is none. */
  int[] route(Tx tx, Maze.Ends ends) {
    while (true) {
      grid.copyHint(costs);
      boolean reached = expand(ends);
      chargeForSearch();
      if (!reached) {
        return NO_ROUTE;
      }
      int[] route = traceBack(ends);
      if (grid.tryClaim(tx, route)) {
        return route;
      }
    }
  }

  private void chargeForSearch() {
    if (meter != Meter.NONE) {
      long reached = Arrays.stream(costs).filter(cost -> cost > Grid.FREE).count();
      meter.charge(CYCLES_PER_CELL_COPIED * costs.length + CYCLES_PER_CELL_REACHED * reached);
    }
  }

  /** Searches outwards from the source, and returns whether it reached the destination. */
  private boolean expand(Maze.Ends ends) {
    int[] neighbours = new int[Dimensions.MAX_NEIGHBOURS];
    costs[ends.source()] = 1;
    costs[ends.destination()] = Grid.FREE;
    int head = 0;
    int tail = enqueue(ends.source(), 0);
    for (int cost = 1; head != tail; cost++) {
      for (int roundEnd = tail; head != roundEnd; head = following(head)) {
        int cell = wave[head];
        if (costs[cell] > cost) {
          tail = enqueue(cell, tail);
          continue;
        }
        int count = dimensions.neighbours(cell, neighbours);
        for (int i = 0; i < count; i++) {
          int neighbour = neighbours[i];
          if (costs[neighbour] == Grid.FREE) {
            costs[neighbour] = cost + 1 + (grid.isDoorway(neighbour) ? DOORWAY_TOLL : 0);
            if (neighbour == ends.destination()) {
              return true;
            }
            tail = enqueue(neighbour, tail);
          }
        }
      }
    }
    return false;
  }

  private int enqueue(int cell, int tail) {
    wave[tail] = cell;
    return following(tail);
  }

  private int following(int position) {
    return position + 1 == wave.length ? 0 : position + 1;
  }

  /** The wave has ended, so its array can hold the route, filled from the back. */
  private int[] traceBack(Maze.Ends ends) {
    int[] neighbours = new int[Dimensions.MAX_NEIGHBOURS];
    int first = wave.length;
    int cell = ends.destination();
    while (cell != ends.source()) {
      wave[--first] = cell;
      cell = cheapestNeighbour(cell, neighbours);
    }
    wave[--first] = cell;
    return Arrays.copyOfRange(wave, first, wave.length);
  }

  private int cheapestNeighbour(int cell, int[] neighbours) {
    int cheapest = cell;
    int count = dimensions.neighbours(cell, neighbours);
    for (int i = 0; i < count; i++) {
      int cost = costs[neighbours[i]];
      if (cost > Grid.FREE && cost < costs[cheapest]) {
        cheapest = neighbours[i];
      }
    }
    return cheapest;
  }
}
