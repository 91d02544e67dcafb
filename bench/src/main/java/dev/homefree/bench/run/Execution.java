package dev.homefree.bench.run;

import dev.homefree.bench.run.scheme.LoopScheme;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.LoopProblem;
import dev.homefree.machine.Machine;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A trial's fresh data, with the lock or loop that it runs on. It serves one run or warm-up. */
interface Execution extends AutoCloseable {
  static Execution of(Trial trial) {
    if (trial.problem() instanceof BarrierProblem problem
        && trial.scheme() instanceof Synchronization.AtBarrier scheme) {
      return new BarrierExecution(trial, problem, scheme);
    }
    if (trial.problem() instanceof LockProblem problem
        && trial.scheme() instanceof Synchronization scheme) {
      return new LockExecution(trial, problem, scheme);
    }
    if (trial.problem() instanceof LoopProblem problem
        && trial.scheme() instanceof LoopScheme scheme) {
      return new LoopExecution(trial, problem, scheme);
    }
    throw new IllegalArgumentException(
        "the scheme does not suit the workload: " + trial.describe());
  }

  /** Exercises the code of a run for about {@code time}, and leaves the data in any state. */
  void warmUp(Duration time) throws InterruptedException;

  Timing run() throws InterruptedException;

  SectionCounts counts(Timing timing);

  /** The workload's own answers. */
  Map<String, Object> result();

  /** Throws a {@code VerificationException} if the result is wrong. */
  void verify();

  /** The lock's or the loop's report. A baseline has none. */
  Optional<String> report();

  /** The lines that conflicted most, if a lock on a machine traced them. */
  default List<ConflictedLine> hotLines() {
    return List.of();
  }

  /** The count of every {@code ChunkEvent} by name, or nothing if the scheme has no chunks. */
  default Map<String, Long> chunkEvents() {
    return Map.of();
  }

  /** The machine under the lock or loop, if the scheme has one. */
  Optional<Machine> machine();

  @Override
  default void close() {}
}
