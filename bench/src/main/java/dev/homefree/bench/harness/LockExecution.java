package dev.homefree.bench.harness;

import dev.homefree.AbortCause;
import dev.homefree.ElidedLock;
import dev.homefree.bench.scheme.Guard;
import dev.homefree.bench.scheme.Synchronization;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.machine.Machine;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A crew of threads that run critical sections under one lock. */
final class LockExecution implements Execution {
  private final Trial trial;
  private final Guard guard;
  private final Job job;

  LockExecution(Trial trial, LockProblem problem, Synchronization scheme) {
    this.trial = trial;
    guard = scheme.newGuard(trial.machineSetup());
    if (trial.clock().simulated()) {
      // The default name counts this JVM's locks, and would get into the report.
      guard.elidedLock().ifPresent(lock -> lock.named(trial.workload()));
    }
    job = problem.newJob(guard);
  }

  @Override
  public void warmUp(Duration time) throws InterruptedException {
    Crew.run(job, trial.threads(), Length.of(time));
  }

  @Override
  public Timing run() throws InterruptedException {
    if (trial.clock().simulated()) {
      return SimulatedCrew.run(
          machine().orElseThrow(), job, trial.threads(), trial.length().operations());
    }
    return Crew.run(job, trial.threads(), trial.length());
  }

  @Override
  public SectionCounts counts(Timing timing) {
    return guard
        .elidedLock()
        .map(lock -> SectionCounts.of(lock.statistics()))
        .orElseGet(() -> SectionCounts.ofBaseline(timing.operations(), AbortCause.class));
  }

  @Override
  public Map<String, Object> result() {
    return job.result();
  }

  @Override
  public void verify() {
    job.verify();
  }

  @Override
  public Optional<String> report() {
    return guard.elidedLock().map(ElidedLock::report);
  }

  @Override
  public Optional<Machine> machine() {
    return guard.machine();
  }

  @Override
  public List<ConflictedLine> hotLines() {
    return guard.elidedLock().map(ConflictedLine::hottest).orElse(List.of());
  }
}
