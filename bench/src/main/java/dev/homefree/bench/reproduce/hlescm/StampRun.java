package dev.homefree.bench.reproduce.hlescm;

import dev.homefree.bench.VerificationException;
import dev.homefree.bench.harness.SimulatedCrew;
import dev.homefree.bench.reproduce.Experiment;
import dev.homefree.bench.reproduce.Lab;
import dev.homefree.bench.scheme.Clock;
import dev.homefree.bench.scheme.Guard;
import dev.homefree.bench.scheme.LockKind;
import dev.homefree.bench.scheme.MachineSetup;
import dev.homefree.bench.scheme.ProfileKind;
import dev.homefree.bench.scheme.Synchronization;
import dev.homefree.bench.workload.Job;
import dev.homefree.machine.Scheme;

/** The cycles that an application takes from start to end, on the thesis's 8 cores. */
record StampRun(StampApplication application, Scheme scheme, LockKind lock)
    implements Experiment<Long> {

  @Override
  public Long run(Lab lab) {
    int threads = lab.scale().pick(Thesis.THREADS, 2);
    Guard guard =
        new Synchronization.OnMachine(scheme, lock, ProfileKind.HASWELL)
            .newGuard(new MachineSetup(threads, lab.seed(), false, Clock.SIMULATED));
    Job job = application.problem(lab).newJob(guard);
    long cycles = SimulatedCrew.runToEnd(guard.machine().orElseThrow(), job, threads);
    try {
      job.verify();
    } catch (VerificationException e) {
      throw new VerificationException(this + " failed verification: " + e.getMessage());
    }
    return cycles;
  }
}
