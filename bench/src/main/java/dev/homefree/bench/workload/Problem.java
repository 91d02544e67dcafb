package dev.homefree.bench.workload;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** A workload with its parameters and input. It is immutable, and is sent to the timed JVM. */
public sealed interface Problem extends Serializable permits LockProblem, LoopProblem {
  /** The options that shape this problem, without their dashes, in the order to show them. */
  Map<String, Object> parameters();

  /** What was guessed about the input, for the user to check. */
  default List<String> notes() {
    return List.of();
  }

  /** Whether a job ends by itself, so that the harness need not stop it. */
  boolean isFinite();

  /** Whether {@code --ops} sets the length of a run. */
  default boolean takesOperations() {
    return !isFinite();
  }
}
