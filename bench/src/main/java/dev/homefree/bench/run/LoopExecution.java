package dev.homefree.bench.run;

import dev.homefree.SquashCause;
import dev.homefree.bench.run.scheme.LoopEngine;
import dev.homefree.bench.run.scheme.LoopScheme;
import dev.homefree.bench.run.scheme.Meter;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.LoopProblem;
import dev.homefree.bench.workload.Work;
import dev.homefree.machine.Machine;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** One loop, called from this thread. */
final class LoopExecution implements Execution {
  private final LoopProblem problem;
  private final Optional<LoopEngine> engine;
  private final LoopJob job;
  private final boolean simulated;

  LoopExecution(Trial trial, LoopProblem problem, LoopScheme scheme) {
    this.problem = problem;
    simulated = trial.clock().simulated();
    engine = scheme.newEngine(trial.machineSetup());
    Meter meter =
        engine.flatMap(LoopEngine::machine).map(trial.clock()::meterOn).orElse(Meter.NONE);
    job = problem.newJob(new Work(problem.workRounds(), meter));
  }

  /** Runs ever longer prefixes, since the whole loop may take far longer than {@code time}. */
  @Override
  public void warmUp(Duration time) {
    long deadline = System.nanoTime() + time.toNanos();
    for (long limit = 1;
        System.nanoTime() - deadline < 0;
        limit = Math.min(4 * limit, LoopJob.WHOLE)) {
      job.reset();
      iterate((int) limit);
    }
  }

  @Override
  public Timing run() {
    if (simulated) {
      return simulate();
    }
    long began = System.nanoTime();
    long iterations = iterate(LoopJob.WHOLE);
    return new Timing(iterations, System.nanoTime() - began);
  }

  private Timing simulate() {
    long[] iterations = new long[1];
    long cycles =
        machine().orElseThrow().simulate(1, caller -> iterations[0] = iterate(LoopJob.WHOLE));
    return new Timing(iterations[0], cycles);
  }

  private long iterate(int limit) {
    return engine.isPresent() ? job.runOn(engine.get().loop(), limit) : job.runPlain(limit);
  }

  @Override
  public SectionCounts counts(Timing timing) {
    return engine
        .map(used -> SectionCounts.of(used.loop().statistics()))
        .orElseGet(() -> SectionCounts.ofBaseline(timing.operations(), SquashCause.class));
  }

  @Override
  public Map<String, Object> result() {
    return job.result();
  }

  @Override
  public void verify() {
    job.verifyAgainst(problem.reference());
  }

  @Override
  public Optional<String> report() {
    return engine.map(used -> used.loop().report());
  }

  @Override
  public Optional<Machine> machine() {
    return engine.flatMap(LoopEngine::machine);
  }

  @Override
  public void close() {
    engine.ifPresent(LoopEngine::close);
  }
}
