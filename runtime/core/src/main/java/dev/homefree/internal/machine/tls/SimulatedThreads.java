package dev.homefree.internal.machine.tls;

import dev.homefree.internal.base.loop.Host;
import dev.homefree.internal.machine.clock.Scheduler;
import dev.homefree.internal.machine.clock.Strand;
import java.util.function.BooleanSupplier;

/** Helpers, waits and time on a machine's simulated clock. */
final class SimulatedThreads implements Host {
  private final int helpers;
  private final Scheduler scheduler;
  private final int transferCycles;

  SimulatedThreads(int helpers, Scheduler scheduler, int transferCycles) {
    this.helpers = helpers;
    this.scheduler = scheduler;
    this.transferCycles = transferCycles;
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
    strand().advance(transferCycles);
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
