package dev.homefree.bench.workload.micro.stencil;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.BarrierProblem;
import dev.homefree.bench.workload.HeapNeed;
import dev.homefree.bench.workload.NamedWorkload;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;

/** Jacobi relaxation on a torus, with a band of costly rows that moves in every phase. */
public final class Stencil extends NamedWorkload {
  private static final int DEFAULT_SIDE = 64;
  private static final int MAX_SIDE = 4096;
  private static final int MAX_COUNT = 1 << 20;
  private static final Parameter PHASES = new Parameter("phases", "sweeps over the grid: 16");
  private static final Parameter HOT_WORK =
      new Parameter("hot-work", "extra rounds of xorshift for a cell in the moving band: 8");

  public Stencil() {
    super(
        "stencil", "relaxes a grid in phases between barriers, with uneven load", PHASES, HOT_WORK);
  }

  @Override
  public BarrierProblem load(Settings settings) {
    settings.refuseInput(commandName());

    int side = settings.size(DEFAULT_SIDE, 1, MAX_SIDE);
    HeapNeed.require(32.0 * side * side);
    return new StencilProblem(
        side,
        settings.arguments().integer(PHASES, 16, 1, MAX_COUNT),
        UsageException.checkRange("--work", settings.work(), 0, MAX_COUNT),
        settings.arguments().integer(HOT_WORK, 8, 0, MAX_COUNT),
        settings.seed());
  }
}
