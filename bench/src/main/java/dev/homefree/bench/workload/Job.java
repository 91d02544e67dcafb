package dev.homefree.bench.workload;

import java.util.Map;

/** The shared state of one run. */
public interface Job {
  /** Called once by each thread, perhaps at the same time, with indices from 0. */
  Worker newWorker(int index);

  /** The workload's own answers, once every worker has stopped. */
  Map<String, Object> result();

  /**
   * Checks the result, once every worker has stopped.
   *
   * @throws dev.homefree.bench.VerificationException if it is wrong
   */
  void verify();
}
