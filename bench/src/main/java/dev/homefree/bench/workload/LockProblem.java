package dev.homefree.bench.workload;

import dev.homefree.bench.run.scheme.Guard;

/** A problem whose threads run critical sections under one lock. */
public non-sealed interface LockProblem extends Problem {
  /** Builds fresh shared state, to be accessed under {@code guard}. */
  Job newJob(Guard guard);
}
