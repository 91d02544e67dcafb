package dev.homefree.bench.papers.hlescm;

import dev.homefree.AbortCause;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.papers.Experiment;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.run.SimulatedCrew;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.bench.run.scheme.MachineSetup;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Scheme;
import java.util.Map;

/** The cycles that an application takes from start to end, on the thesis's 8 cores. */
record StampRun(StampApplication application, Scheme scheme, LockKind lock)
    implements Experiment<Long> {

  @Override
  public Long run(Lab lab) {
    int threads = lab.scale().pick(Thesis.THREADS, 2);
    Guard guard =
        new Synchronization.OnMachine(scheme, lock, Thesis.HARDWARE)
            .newGuard(new MachineSetup(threads, lab.seed(), false, Clock.SIMULATED));
    Job job = application.problem(lab).newJob(guard);
    Machine machine = guard.machine().orElseThrow();
    long cycles = SimulatedCrew.runToEnd(machine, new Interrupted(job, machine), threads);
    try {
      job.verify();
    } catch (VerificationException e) {
      throw new VerificationException(this + " failed verification: " + e.getMessage());
    }
    return cycles;
  }

  /** A phase of seconds meets an interrupt at what is, for it, its very start. */
  private record Interrupted(Job job, Machine machine) implements Job {
    @Override
    public Worker newWorker(int index) {
      if (index == 0) {
        machine.cpu().injectAbort(AbortCause.SPURIOUS, 1);
      }
      return job.newWorker(index);
    }

    @Override
    public boolean nextPhase() {
      return job.nextPhase();
    }

    @Override
    public Map<String, Object> result() {
      return job.result();
    }

    @Override
    public void verify() {
      job.verify();
    }
  }
}
