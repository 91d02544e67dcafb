package dev.homefree.bench.workload.stamp.labyrinth;

import dev.homefree.bench.input.TextInput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Reads STAMP's format: {@code d x y z}, then any {@code p x y z x y z} and {@code w x y z}. */
final class MazeReader {
  static final int MAX_PATHS = 1 << 20;

  private final TextInput input;
  private final Dimensions dimensions;
  private final BitSet walls = new BitSet();
  private final BitSet ends = new BitSet();
  private final List<Maze.Ends> paths = new ArrayList<>();

  private MazeReader(TextInput input, Dimensions dimensions) {
    this.input = input;
    this.dimensions = dimensions;
  }

  static Maze read(Path file) {
    return TextInput.read(file, input -> new MazeReader(input, readDimensions(input)).readRest());
  }

  private static Dimensions readDimensions(TextInput input) {
    if (!input.nextLine()) {
      throw input.error("the file ends before the grid's size, 'd x y z'");
    }
    if (!input.keyword(0).equals("d")) {
      throw input.error("expected the grid's size, 'd x y z', but found " + input.quoted(0));
    }
    expectNumbers(input, 3);
    int width = input.integer(1, "the size in x", 1, Dimensions.MAX_CELLS);
    int height = input.integer(2, "the size in y", 1, Dimensions.MAX_CELLS);
    int depth = input.integer(3, "the size in z", 1, Dimensions.MAX_CELLS);
    if ((long) width * height > Dimensions.MAX_CELLS / depth) {
      throw input.error("the grid has more than " + Dimensions.MAX_CELLS + " cells");
    }
    return new Dimensions(width, height, depth);
  }

  private Maze readRest() {
    while (input.nextLine()) {
      switch (input.keyword(0)) {
        case "p" -> readPath();
        case "w" -> readWall();
        case "d" -> throw input.error("the grid's size is given twice");
        default -> throw input.error("expected 'p' or 'w', but found " + input.quoted(0));
      }
    }
    if (paths.isEmpty()) {
      throw input.error("the file ends without a path to route, 'p x y z x y z'");
    }
    return new Maze(dimensions, walls, List.copyOf(paths));
  }

  private void readPath() {
    expectNumbers(input, 6);
    int source = readEnd(1);
    int destination = readEnd(4);
    if (source == destination) {
      throw input.error("the path starts and ends at " + dimensions.describe(source));
    }
    if (paths.size() == MAX_PATHS) {
      throw input.error("there are more than " + MAX_PATHS + " paths");
    }
    paths.add(new Maze.Ends(source, destination));
  }

  private int readEnd(int firstField) {
    int cell = readCell(firstField);
    if (walls.get(cell)) {
      throw input.error("the path's end " + dimensions.describe(cell) + " is a wall");
    }
    ends.set(cell);
    return cell;
  }

  private void readWall() {
    expectNumbers(input, 3);
    int cell = readCell(1);
    if (ends.get(cell)) {
      throw input.error("the wall " + dimensions.describe(cell) + " is a path's end");
    }
    walls.set(cell);
  }

  private int readCell(int firstField) {
    return dimensions.cell(
        input.integer(firstField, "x", 0, dimensions.width() - 1),
        input.integer(firstField + 1, "y", 0, dimensions.height() - 1),
        input.integer(firstField + 2, "z", 0, dimensions.depth() - 1));
  }

  private static void expectNumbers(TextInput input, int expected) {
    int found = input.fieldCount() - 1;
    if (found != expected) {
      throw input.error(input.quoted(0) + " takes " + expected + " numbers, but has " + found);
    }
  }
}
