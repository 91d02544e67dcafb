package dev.homefree.bench.run;

import dev.homefree.bench.run.scheme.Barrier;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;

/** A problem whose threads meet at a barrier. An operation is one thread's part of one phase. */
public interface BarrierProblem extends LockProblem {
  /** Builds fresh shared state, for as many workers as the barrier has parties. */
  Job newJob(Barrier barrier);

  /** A job for one thread, in which each phase is a section. */
  @Override
  default Job newJob(Guard guard) {
    return newJob(new Barrier.Alone(guard));
  }

  @Override
  default boolean isFinite() {
    return true;
  }
}
