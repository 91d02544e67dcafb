package dev.homefree.bench.workload.loops.orders;

import dev.homefree.bench.workload.HeapNeed;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.LoopProblem;
import dev.homefree.bench.workload.NamedWorkload;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Work;
import dev.homefree.bench.workload.loops.generated.GeneratedLoop;
import dev.homefree.bench.workload.loops.generated.LoopShape;

/** The {@code orders} workload. Its size counts items, and its operations are order lines. */
public final class Orders extends NamedWorkload {
  public static final String NAME = "orders";

  private static final int DEFAULT_ITEMS = 10_000;
  private static final long DEFAULT_LINES = 20_000;

  /** Every item and every line is several objects on the heap. */
  private static final int MAX_ROWS = 1 << 20;

  public Orders() {
    super(NAME, "loop: order entry over sorted maps, in steps with a late dependence");
  }

  @Override
  public LoopProblem load(Settings settings) {
    settings.refuseInput(NAME);
    int items = settings.size(DEFAULT_ITEMS, 1, MAX_ROWS);
    int lines = settings.operations(DEFAULT_LINES, MAX_ROWS);
    int work = Work.checkRounds(settings.work());
    HeapNeed.require(550.0 * items + 600.0 * lines);
    return new Generated(new LoopShape(items, lines, work, settings.seed()));
  }

  private record Generated(LoopShape shape) implements GeneratedLoop {
    @Override
    public LoopJob newJob(Work work) {
      return new OrdersJob(shape, work, Allocation.ESCAPED);
    }
  }
}
