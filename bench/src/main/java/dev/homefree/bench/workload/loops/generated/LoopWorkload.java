package dev.homefree.bench.workload.loops.generated;

import dev.homefree.bench.Names;
import dev.homefree.bench.workload.HeapNeed;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.LoopProblem;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Work;
import dev.homefree.bench.workload.Workload;

/** The loops over generated data. */
public enum LoopWorkload implements Workload {
  LEDGER("loop: an ordered block of transfers among accounts", 2, 10_000),
  SPARSE("loop: updates of a table through an index array", 1, 1_000_000),
  SCRATCH("loop: a shared scratch array, written before it is read", 1, 16),
  CHASE("loop: a pointer chase with an early exit", 1, 100_000);

  private static final long DEFAULT_ITERATIONS = 100_000;

  private final String description;
  private final int minSize;
  private final int defaultSize;

  LoopWorkload(String description, int minSize, int defaultSize) {
    this.description = description;
    this.minSize = minSize;
    this.defaultSize = defaultSize;
  }

  @Override
  public String commandName() {
    return Names.of(this);
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public LoopProblem load(Settings settings) {
    settings.refuseInput(commandName());
    int size = settings.size(defaultSize, minSize, LoopShape.MAX_SIZE);
    int iterations = settings.operations(DEFAULT_ITERATIONS, LoopShape.MAX_ITERATIONS);
    int work = Work.checkRounds(settings.work());
    HeapNeed.require(
        switch (this) {
          case LEDGER -> 16.0 * size + 24.0 * iterations;
          case SPARSE -> 16.0 * size + 8.0 * iterations;
          case SCRATCH -> 16.0 * size + 16.0 * iterations;
          case CHASE -> 46.0 * size;
        });
    return new Generated(this, new LoopShape(size, iterations, work, settings.seed()));
  }

  private record Generated(LoopWorkload workload, LoopShape shape) implements GeneratedLoop {
    @Override
    public LoopJob newJob(Work work) {
      return switch (workload) {
        case LEDGER -> new LedgerJob(shape, work);
        case SPARSE -> SparseJob.withRandomIndices(shape, work);
        case SCRATCH -> new ScratchJob(shape, work);
        case CHASE -> new ChaseJob(shape, work);
      };
    }
  }
}
