package dev.homefree.bench.workload;

import java.util.Map;

/** The shared state of one run. */
public interface Job {
  /**
   * Called by each thread at the start of each phase, perhaps at the same time, with indices from
   * 0.
   */
  Worker newWorker(int index);

  /**
   * Called on one thread when every worker has run out of work, with a barrier on either side.
   * Returns whether there is another phase.
   */
  default boolean nextPhase() {
    return false;
  }

  /** The workload's own answers, once every worker has stopped. */
  Map<String, Object> result();

  /**
   * Checks the result, once every worker has stopped.
   *
   * @throws dev.homefree.bench.VerificationException if it is wrong
   */
  void verify();
}
