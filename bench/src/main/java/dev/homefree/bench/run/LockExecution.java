package dev.homefree.bench.run;

import dev.homefree.AbortCause;
import dev.homefree.bench.Names;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.Chunks;
import dev.homefree.machine.Machine;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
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
    if (trial.problem() instanceof BarrierProblem) {
      return new SectionCounts(0, timing.operations(), 0, Map.of(BarrierExecution.SQUASH, 0L));
    }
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
    return guard.elidedLock().map(lock -> lock.report() + describeChunkEvents());
  }

  private String describeChunkEvents() {
    Map<String, Long> events = chunkEvents();
    if (events.isEmpty()) {
      return "";
    }
    String unit = trial.clock().simulated() ? "cycles" : "nanoseconds";
    var text = new StringBuilder("\nchunk events, with times in " + unit);
    events.forEach(
        (name, count) -> text.append(String.format(Locale.ROOT, "%n  %-20s %,15d", name, count)));
    return text.toString();
  }

  @Override
  public Map<String, Long> chunkEvents() {
    var events = new LinkedHashMap<String, Long>();
    if (trial.scheme().commit().isPresent()) {
      Chunks chunks = machine().orElseThrow().chunks();
      for (ChunkEvent event : ChunkEvent.values()) {
        events.put(Names.of(event), chunks.count(event));
      }
    }
    return events;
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
