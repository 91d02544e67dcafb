package dev.homefree.bench.papers.hlescm;

import dev.homefree.bench.VerificationException;
import dev.homefree.bench.papers.Experiment;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.run.SimulatedCrew;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.bench.run.scheme.MachineSetup;
import dev.homefree.bench.run.scheme.ProfileKind;
import dev.homefree.bench.run.scheme.Synchronization;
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
