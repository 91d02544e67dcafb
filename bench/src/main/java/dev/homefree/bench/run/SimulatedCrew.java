package dev.homefree.bench.run;

import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import dev.homefree.machine.Machine;
import java.util.function.BooleanSupplier;

/** The simulated threads of one run. They run one at a time, so plain variables serve them. */
public final class SimulatedCrew {
  private long unclaimed;
  private long finished;

  private SimulatedCrew(long operations) {
    unclaimed = operations;
  }

  /** The threads draw their operations from one count, and so end together. */
  static Timing run(Machine machine, Job job, int threads, long operations) {
    var crew = new SimulatedCrew(operations);
    long cycles = crew.work(machine, job, threads, () -> crew.unclaimed-- > 0);
    while (job.nextPhase()) {
      cycles += crew.work(machine, job, threads, () -> crew.unclaimed-- > 0);
    }
    return new Timing(crew.finished, cycles);
  }

  /** Runs every phase of a job that ends by itself, and returns the cycles. */
  public static long runToEnd(Machine machine, Job job, int threads) {
    return run(machine, job, threads, Long.MAX_VALUE).elapsed();
  }

  /** Each thread asks {@code another} before each operation, and stops at the first no. */
  public static void runWhile(Machine machine, Job job, int threads, BooleanSupplier another) {
    new SimulatedCrew(0).work(machine, job, threads, another);
  }

  private long work(Machine machine, Job job, int threads, BooleanSupplier another) {
    return machine.simulate(
        threads,
        index -> {
          Worker worker = job.newWorker(index);
          while (another.getAsBoolean() && worker.step()) {
            finished++;
          }
        });
  }
}
