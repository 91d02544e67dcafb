package dev.homefree.bench.workload;

import dev.homefree.bench.scheme.Guard;
import java.io.Serializable;
import java.util.Map;

/** A workload with its parameters and input. It is immutable, and is sent to the timed JVM. */
public interface Problem extends Serializable {
  /** The options that shape this problem, without their dashes, in the order to show them. */
  Map<String, Object> parameters();

  /** Whether a job ends by itself, rather than after {@code --seconds} or {@code --ops}. */
  boolean isFinite();

  /** Builds fresh shared state, to be accessed under {@code guard}. */
  Job newJob(Guard guard);
}
