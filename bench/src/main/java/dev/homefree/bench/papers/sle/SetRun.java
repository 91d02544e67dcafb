package dev.homefree.bench.papers.sle;

import dev.homefree.ElidedLock;
import dev.homefree.bench.papers.Experiment;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.run.SimulatedCrew;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.MachineSetup;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.micro.sets.Mix;
import dev.homefree.bench.workload.micro.sets.SetWorkload;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Scheme;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A set with 20% updates under one TTAS lock, with other work between its sections.
 *
 * @param threshold SLE's restart threshold, or null for the lock unelided
 */
record SetRun(SetWorkload workload, int keys, int cores, @Nullable Integer threshold)
    implements Experiment<SetRun.Outcome> {
  /**
   * A core's work between sections, on average: at 16 cores the lock is then busy for most of the
   * time.
   */
  private static final int WORK_CYCLES = 2_000;

  record Outcome(long cycles, double elidedFraction) {}

  @Override
  public Outcome run(Lab lab) {
    Machine machine =
        new MachineSetup(cores, lab.seed(), false, Clock.SIMULATED).newMachine(Sle.HARDWARE);
    ElidedLock lock =
        threshold == null
            ? machine.newLock(Scheme.STANDARD, BaseLock.ttas())
            : machine.lockBuilder(Scheme.SLE, BaseLock.ttas()).retries(threshold).build();
    Job job =
        workload
            .problem(new Mix(keys, 20, 0, lab.seed()))
            .newJob(new Guard.Elided(lock, Optional.of(machine), Clock.SIMULATED.meterOn(machine)));
    int[] unclaimed = {lab.length(3000, 24)};
    var random = new SplittableRandom(lab.seed());
    SimulatedCrew.runWhile(
        machine,
        job,
        cores,
        () -> {
          boolean another = unclaimed[0]-- > 0;
          machine.cpu().compute(another ? random.nextInt(2 * WORK_CYCLES) : 0);
          return another;
        });
    job.verify();
    return new Outcome(machine.cycles(), 1 - lock.statistics().nonSpeculativeFraction());
  }
}
