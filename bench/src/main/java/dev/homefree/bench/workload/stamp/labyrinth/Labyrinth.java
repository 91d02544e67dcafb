package dev.homefree.bench.workload.stamp.labyrinth;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.workload.HeapNeed;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.stamp.Choices;
import dev.homefree.bench.workload.stamp.StampWorkload;
import java.nio.file.Path;

/** The maze router as a workload: long sections that rarely touch the same cells. */
public final class Labyrinth extends StampWorkload {
  private static final int DEFAULT_SIDE = 128;
  private static final int MAX_SIDE = 1024;

  private static final Parameter WIDTH =
      new Parameter("width", "cells along x: 32, or 512 if full");
  private static final Parameter HEIGHT =
      new Parameter("height", "cells along y: 32, or 512 if full");
  private static final Parameter DEPTH = new Parameter("depth", "cells along z: 3, or 7 if full");
  private static final Parameter PATHS =
      new Parameter("paths", "paths to route: 96, or 512 if full");
  private static final Parameter PRESET =
      new Parameter(Parameter.PRESET.name(), "small or full: STAMP's mazes, in place of --size");

  public Labyrinth() {
    super(
        "labyrinth",
        "STAMP's maze router, on an --input file or a generated maze",
        PRESET,
        WIDTH,
        HEIGHT,
        DEPTH,
        PATHS);
  }

  @Override
  protected Jobs prepare(Choices options, Settings settings) {
    Maze maze = mazeOf(options, settings);
    HeapNeed.require(12.0 * maze.dimensions().cells());
    return guard -> new LabyrinthJob(maze, guard);
  }

  private Maze mazeOf(Choices options, Settings settings) {
    Path input = settings.input();
    for (Parameter own : parameters()) {
      if (settings.arguments().has(own)) {
        if (input != null || settings.size() != null) {
          throw new UsageException(
              "--"
                  + own.name()
                  + " cannot be used with "
                  + (input != null ? "--input" : "--size")
                  + ", which gives the whole maze");
        }
        return generate(options, settings.seed());
      }
    }
    if (input == null) {
      return Maze.generate(
          options.show("size", settings.size(DEFAULT_SIDE, 1, MAX_SIDE)), settings.seed());
    }
    settings.refuseSize();
    return MazeReader.read(input);
  }

  private static Maze generate(Choices options, long seed) {
    int width = options.sized(WIDTH, 32, 512, 1, Dimensions.MAX_CELLS);
    int height = options.sized(HEIGHT, 32, 512, 1, Dimensions.MAX_CELLS);
    int depth = options.sized(DEPTH, 3, 7, 1, Dimensions.MAX_CELLS);
    int paths = options.sized(PATHS, 96, 512, 1, MazeReader.MAX_PATHS);
    if ((long) width * height > Dimensions.MAX_CELLS / depth) {
      throw new UsageException(
          "--width, --height and --depth give more than " + Dimensions.MAX_CELLS + " cells");
    }
    var dimensions = new Dimensions(width, height, depth);
    if (2 * paths > dimensions.cells()) {
      throw new UsageException(
          "--paths "
              + paths
              + " needs two cells for each path, but the grid has "
              + dimensions.cells());
    }
    return Maze.generate(dimensions, paths, seed);
  }
}
