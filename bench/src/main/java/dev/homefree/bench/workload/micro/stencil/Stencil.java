package dev.homefree.bench.workload.micro.stencil;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.BarrierProblem;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Workload;
import java.util.List;
import java.util.Objects;

/** Jacobi relaxation on a torus, with a band of costly rows that moves in every phase. */
public final class Stencil implements Workload {
  private static final int DEFAULT_SIDE = 64;
  private static final int MAX_SIDE = 4096;
  private static final int MAX_COUNT = 1 << 20;
  private static final Parameter PHASES = new Parameter("phases", "sweeps over the grid: 16");
  private static final Parameter HOT_WORK =
      new Parameter("hot-work", "extra rounds of xorshift for a cell in the moving band: 8");

  @Override
  public String commandName() {
    return "stencil";
  }

  @Override
  public String description() {
    return "relaxes a grid in phases between barriers, with uneven load";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(PHASES, HOT_WORK);
  }

  @Override
  public BarrierProblem load(Settings settings) {
    settings.refuseInput(commandName());
    int side = Objects.requireNonNullElse(settings.size(), DEFAULT_SIDE);
    return new StencilProblem(
        UsageException.checkRange("--size", side, 1, MAX_SIDE),
        settings.arguments().integer(PHASES, 16, 1, MAX_COUNT),
        UsageException.checkRange("--work", settings.work(), 0, MAX_COUNT),
        settings.arguments().integer(HOT_WORK, 8, 0, MAX_COUNT),
        settings.seed());
  }
}
