package dev.homefree.bench.papers.specsync;

import dev.homefree.Tx;
import dev.homefree.bench.papers.Experiment;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.run.SimulatedCrew;
import dev.homefree.bench.run.scheme.Barrier;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.MachineBarrier;
import dev.homefree.bench.run.scheme.MachineSetup;
import dev.homefree.bench.run.scheme.Meter;
import dev.homefree.bench.run.scheme.ProfileKind;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.micro.stencil.Stencil;
import java.util.Map;
import java.util.function.Consumer;

/** One whole run of the stencil, with its cores' time split into kept work and the rest. */
record StencilRun(int hotWork, boolean speculative) implements Experiment<StencilRun.Times> {
  /**
   * @param lost a core's mean cycles at the barrier, in squashed work, or idle at the end
   */
  record Times(long cycles, double lost) {}

  @Override
  public Times run(Lab lab) {
    int threads = lab.scale().pick(16, 4);
    Map<String, String> options =
        Map.of("phases", lab.scale().pick("12", "3"), "hot-work", String.valueOf(hotWork));
    var settings =
        new Settings(
            lab.scale().pick(64, 8), 0, 0, null, lab.seed(), null, null, new Arguments(options));
    MachineBarrier barrier =
        new Synchronization.AtBarrier(speculative, ProfileKind.HASWELL)
            .newBarrier(new MachineSetup(threads, lab.seed(), false, Clock.SIMULATED));
    var timed = new TimedBarrier(barrier);
    Job job = new Stencil().load(settings).newJob(timed);
    long cycles = SimulatedCrew.runToEnd(barrier.machine(), job, threads);
    job.verify();
    return new Times(cycles, cycles - (double) timed.keptCycles / threads);
  }

  /**
   * Adds up the last attempt at each phase. Simulated threads take turns, so a plain sum serves.
   */
  private static final class TimedBarrier implements Barrier {
    private final MachineBarrier barrier;
    private long keptCycles;

    TimedBarrier(MachineBarrier barrier) {
      this.barrier = barrier;
    }

    @Override
    public void arrive(Consumer<Tx> phase) {
      long[] lastAttempt = new long[1];
      barrier.arrive(
          tx -> {
            long start = barrier.machine().cycles();
            phase.accept(tx);
            lastAttempt[0] = barrier.machine().cycles() - start;
          });
      keptCycles += lastAttempt[0];
    }

    @Override
    public int parties() {
      return barrier.parties();
    }

    @Override
    public Meter meter() {
      return barrier.meter();
    }
  }
}
