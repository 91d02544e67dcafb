package dev.homefree.bench.papers.sle;

import dev.homefree.ElidedLock;
import dev.homefree.bench.papers.Experiment;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.run.SimulatedCrew;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.MachineSetup;
import dev.homefree.bench.run.scheme.ProfileKind;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.micro.sets.Mix;
import dev.homefree.bench.workload.micro.sets.SetWorkload;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Scheme;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A set with 20% updates, under one TTAS lock.
 *
 * @param threshold SLE's restart threshold, or null for the lock unelided
 */
record SetRun(SetWorkload workload, int cores, @Nullable Integer threshold)
    implements Experiment<SetRun.Outcome> {
  record Outcome(long cycles, double elidedFraction) {}

  @Override
  public Outcome run(Lab lab) {
    Machine machine =
        new MachineSetup(cores, lab.seed(), false, Clock.SIMULATED).newMachine(ProfileKind.HASWELL);
    ElidedLock lock =
        threshold == null
            ? machine.newLock(Scheme.STANDARD, BaseLock.ttas())
            : machine.lockBuilder(Scheme.SLE, BaseLock.ttas()).retries(threshold).build();
    Job job =
        workload
            .problem(new Mix(lab.scale().pick(2048, 16), 20, 0, lab.seed()))
            .newJob(new Guard.Elided(lock, Optional.of(machine), Clock.SIMULATED.meterOn(machine)));
    int[] unclaimed = {lab.scale().pick(3000, 24)};
    SimulatedCrew.runWhile(machine, job, cores, () -> unclaimed[0]-- > 0);
    job.verify();
    return new Outcome(machine.cycles(), 1 - lock.statistics().nonSpeculativeFraction());
  }
}
