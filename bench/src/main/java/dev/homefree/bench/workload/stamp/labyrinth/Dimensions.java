package dev.homefree.bench.workload.stamp.labyrinth;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The shape of a grid whose cells are numbered along x first, then y, then z. */
record Dimensions(int width, int height, int depth) implements Serializable {
  static final int MAX_CELLS = 1 << 24;
  static final int MAX_NEIGHBOURS = 6;

  int cells() {
    return width * height * depth;
  }

  int cell(int x, int y, int z) {
    return (z * height + y) * width + x;
  }

  int x(int cell) {
    return cell % width;
  }

  int y(int cell) {
    return cell / width % height;
  }

  int z(int cell) {
    return cell / width / height;
  }

  /** The number of steps between two cells when nothing is in the way. */
  int distance(int from, int to) {
    return Math.abs(x(from) - x(to)) + Math.abs(y(from) - y(to)) + Math.abs(z(from) - z(to));
  }

  /** Stores the cells one step from {@code cell}, and returns how many there are. */
  int neighbours(int cell, int[] into) {
    int count = addAlongAxis(cell, x(cell), width, 1, into, 0);
    count = addAlongAxis(cell, y(cell), height, width, into, count);
    return addAlongAxis(cell, z(cell), depth, width * height, into, count);
  }

  IntStream neighbours(int cell) {
    int[] cells = new int[MAX_NEIGHBOURS];
    return Arrays.stream(cells, 0, neighbours(cell, cells));
  }

  String describe(int cell) {
    return "(" + x(cell) + ", " + y(cell) + ", " + z(cell) + ")";
  }

  private static int addAlongAxis(
      int cell, int position, int extent, int stride, int[] into, int count) {
    if (position > 0) {
      into[count++] = cell - stride;
    }
    if (position < extent - 1) {
      into[count++] = cell + stride;
    }
    return count;
  }
}
