package dev.homefree.bench.workload.stamp.labyrinth;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Workload;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The maze router as a workload: long sections that rarely touch the same cells. */
public final class Labyrinth implements Workload {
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

  @Override
  public String commandName() {
    return "labyrinth";
  }

  @Override
  public String description() {
    return "STAMP's maze router, on an --input file or a generated maze";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(PRESET, WIDTH, HEIGHT, DEPTH, PATHS);
  }

  @Override
  public LockProblem load(Settings settings) {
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
        return generate(settings.arguments(), settings.seed());
      }
    }
    if (input == null) {
      int side = Objects.requireNonNullElse(settings.size(), DEFAULT_SIDE);
      UsageException.checkRange("--size", side, 1, MAX_SIDE);
      return new MazeProblem(Maze.generate(side, settings.seed()), Map.of("size", side));
    }
    settings.refuseSize();
    return new MazeProblem(MazeReader.read(input), Map.of());
  }

  private static LockProblem generate(Arguments arguments, long seed) {
    int width = arguments.integer(WIDTH, arguments.byPreset(32, 512), 1, Dimensions.MAX_CELLS);
    int height = arguments.integer(HEIGHT, arguments.byPreset(32, 512), 1, Dimensions.MAX_CELLS);
    int depth = arguments.integer(DEPTH, arguments.byPreset(3, 7), 1, Dimensions.MAX_CELLS);
    int paths = arguments.integer(PATHS, arguments.byPreset(96, 512), 1, MazeReader.MAX_PATHS);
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
    var parameters = new LinkedHashMap<String, Object>();
    parameters.put(WIDTH.name(), width);
    parameters.put(HEIGHT.name(), height);
    parameters.put(DEPTH.name(), depth);
    parameters.put(PATHS.name(), paths);
    return new MazeProblem(Maze.generate(dimensions, paths, seed), parameters);
  }

  private record MazeProblem(Maze maze, Map<String, Object> parameters) implements LockProblem {
    @Override
    public boolean isFinite() {
      return true;
    }

    @Override
    public Job newJob(Guard guard) {
      return new LabyrinthJob(maze, guard);
    }
  }
}
