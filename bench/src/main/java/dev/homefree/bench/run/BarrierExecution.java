package dev.homefree.bench.run;

import dev.homefree.bench.run.scheme.MachineBarrier;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.Job;
import dev.homefree.machine.Machine;
import dev.homefree.machine.SpeculativeBarrier;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** A crew of threads that meet at a barrier on a machine. */
final class BarrierExecution implements Execution {
  /** A barrier does not tell the causes of its squashes apart. */
  static final String SQUASH = "squash";

  private final Trial trial;
  private final MachineBarrier barrier;
  private final Job job;

  BarrierExecution(Trial trial, BarrierProblem problem, Synchronization.AtBarrier scheme) {
    this.trial = trial;
    barrier = scheme.newBarrier(trial.machineSetup());
    job = problem.newJob(barrier);
  }

  /** Runs to the end: a thread that stopped early would leave the others at the barrier. */
  @Override
  public void warmUp(Duration time) throws InterruptedException {
    run();
  }

  @Override
  public Timing run() throws InterruptedException {
    return trial.clock().simulated()
        ? SimulatedCrew.run(barrier.machine(), job, trial.threads(), Long.MAX_VALUE)
        : Crew.run(job, trial.threads(), Length.UNLIMITED);
  }

  @Override
  public SectionCounts counts(Timing timing) {
    SpeculativeBarrier counted = barrier.barrier();
    boolean speculative = barrier.speculative();
    long kept = speculative ? counted.speculativeCalls() : 0;
    long squashes = speculative ? counted.squashes() : 0;
    return new SectionCounts(kept, timing.operations() - kept, squashes, Map.of(SQUASH, squashes));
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
    if (!barrier.speculative()) {
      return Optional.empty();
    }
    SpeculativeBarrier counted = barrier.barrier();
    return Optional.of(
        "barrier: "
            + counted.safeCalls()
            + " safe, "
            + counted.speculativeCalls()
            + " speculative, "
            + counted.squashes()
            + " squashed");
  }

  @Override
  public Optional<Machine> machine() {
    return Optional.of(barrier.machine());
  }
}
