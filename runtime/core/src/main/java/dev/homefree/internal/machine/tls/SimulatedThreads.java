package dev.homefree.internal.machine.tls;

import dev.homefree.internal.base.loop.Host;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.cache.Distances;
import dev.homefree.internal.machine.cache.Timing;
import dev.homefree.internal.machine.clock.Scheduler;
import dev.homefree.internal.machine.clock.Strand;
import dev.homefree.machine.Cost;
import java.util.function.BooleanSupplier;

/** Helpers, waits and time on a machine's simulated clock. */
final class SimulatedThreads implements Host {
  private final int helpers;
  private final Scheduler scheduler;
  private final Board board;
  private final Distances distances;

  SimulatedThreads(int helpers, Board board, Timing timing) {
    this.helpers = helpers;
    this.board = board;
    this.scheduler = timing.scheduler;
    this.distances = timing.distances;
  }

  private Strand strand() {
    Strand strand = scheduler.current();
    if (strand == null) {
      throw new IllegalStateException(
          "a loop on a simulated clock must run inside Machine.simulate");
    }
    return strand;
  }

  @Override
  public void recruit(Runnable job) {
    strand();
    for (int i = 0; i < helpers; i++) {
      scheduler.spawn(job);
    }
  }

  @Override
  public void dismiss() {}

  @Override
  public void await(BooleanSupplier condition) {
    if (!condition.getAsBoolean()) {
      strand().await(condition, Strand.NEVER, false, "an earlier epoch");
    }
  }

  @Override
  public void beforeMessage() {
    // The receiver may not be known yet, so the next core stands for it.
    int core = strand().core;
    strand()
        .advance(
            board.profile.cycles(Cost.TRANSFER)
                + distances.oneWay(core, (core + 1) % (helpers + 1)));
    strand().visibleStep();
  }

  @Override
  public void wake() {
    scheduler.signal();
  }

  @Override
  public long now() {
    return scheduler.now();
  }
}
