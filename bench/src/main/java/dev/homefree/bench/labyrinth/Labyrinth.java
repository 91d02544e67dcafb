package dev.homefree.bench.labyrinth;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Workload;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;

/** The maze router as a workload: long sections that rarely touch the same cells. */
public final class Labyrinth implements Workload {
  private static final int DEFAULT_SIDE = 128;
  private static final int MAX_SIDE = 1024;

  @Override
  public String commandName() {
    return "labyrinth";
  }

  @Override
  public String description() {
    return "STAMP's maze router, on an --input file or a generated maze";
  }

  @Override
  public LockProblem load(Settings settings) {
    Path input = settings.input();
    if (input == null) {
      int side = Objects.requireNonNullElse(settings.size(), DEFAULT_SIDE);
      UsageException.checkRange("--size", side, 1, MAX_SIDE);
      return new MazeProblem(Maze.generate(side, settings.seed()), Map.of("size", side));
    }
    settings.refuseSize();
    return new MazeProblem(MazeReader.read(input), Map.of());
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
