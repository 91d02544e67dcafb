package dev.homefree.bench.papers.subthreads;

import dev.homefree.SpeculativeLoop;
import dev.homefree.bench.papers.Experiment;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.Work;
import dev.homefree.bench.workload.loops.generated.LoopShape;
import dev.homefree.bench.workload.loops.orders.Allocation;
import dev.homefree.bench.workload.loops.orders.OrdersJob;
import dev.homefree.machine.LoopBuilder;
import dev.homefree.machine.LoopBuilder.Detector;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;

/**
 * One batch of orders. The table stands in for the paper's shared cache: both forward uncommitted
 * stores. The coherence detector does not.
 *
 * @param ways of a cache that is always 32 KB
 */
record OrdersRun(
    Detector detector, int cores, int subThreads, Allocation allocation, int ways, int victimLines)
    implements Experiment<OrdersRun.Outcome> {
  static final int VICTIM_LINES = 64;

  /** With everything that the paper proposes. */
  static final OrdersRun FULL =
      new OrdersRun(Detector.TABLE, 4, 8, Allocation.ESCAPED, 8, VICTIM_LINES);

  private static final int CACHE_LINES = 1024;

  /** At six instructions a round, just over the 50,000 that most of the paper's threads exceed. */
  private static final int ROUNDS = 8400;

  /** The time taken, and how often for each epoch one ran out of room. */
  record Outcome(long cycles, double suspensionRate) {}

  OrdersRun withDetector(Detector value) {
    return new OrdersRun(value, cores, subThreads, allocation, ways, victimLines);
  }

  OrdersRun withSubThreads(int value) {
    return new OrdersRun(detector, cores, value, allocation, ways, victimLines);
  }

  OrdersRun withAllocation(Allocation value) {
    return new OrdersRun(detector, cores, subThreads, value, ways, victimLines);
  }

  OrdersRun withCache(int newWays, int newVictimLines) {
    return new OrdersRun(detector, cores, subThreads, allocation, newWays, newVictimLines);
  }

  /** Over one core with the same cache and detector. */
  double speedUp(Lab lab) {
    var sequential = new OrdersRun(detector, 1, 1, Allocation.ESCAPED, ways, 0);
    return (double) lab.result(sequential).cycles() / lab.result(this).cycles();
  }

  @Override
  public Outcome run(Lab lab) {
    var shape =
        new LoopShape(lab.scale().pick(10_000, 200), lab.length(200, 8), ROUNDS, lab.seed());
    Profile profile =
        SubThreads.PROFILE.toBuilder(ways + "-way").ways(ways).sets(CACHE_LINES / ways).build();
    Machine machine =
        Machine.builder()
            .profile(profile)
            .cores(cores)
            .seed(lab.seed())
            .simulatedClock(true)
            .build();
    LoopBuilder builder =
        machine
            .loopBuilder()
            .detector(detector)
            .threads(cores)
            .subThreads(subThreads)
            .victimCacheLines(victimLines);
    if (detector == Detector.TABLE) {
      // In the paper, a core holds one epoch until it commits.
      builder.separation(LoopBuilder.Separation.SINGLE_TASK);
    }
    SpeculativeLoop loop = builder.build();
    var job = new OrdersJob(shape, new Work(ROUNDS, Clock.SIMULATED.meterOn(machine)), allocation);
    long cycles = machine.simulate(1, caller -> job.runOn(loop, LoopJob.WHOLE));
    job.verifyAgainst(lab.result(new Reference(shape)));
    return new Outcome(cycles, (double) loop.statistics().suspensions() / shape.iterations());
  }

  /** The plain loop's answer, which the runs only read. */
  private record Reference(LoopShape shape) implements Experiment<LoopJob> {
    @Override
    public LoopJob run(Lab lab) {
      var job = new OrdersJob(shape, new Work(shape.work()), Allocation.ESCAPED);
      job.runPlain(LoopJob.WHOLE);
      return job;
    }
  }
}
