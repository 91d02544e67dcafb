package dev.homefree.bench.papers;

/**
 * One simulation, on a machine of its own. Equal experiments run once, so make it a record.
 *
 * @param <R> what it measures
 */
public interface Experiment<R> {
  /**
   * Runs it, with the lab's seed and at its scale.
   *
   * @throws dev.homefree.bench.VerificationException if the workload's result is wrong
   */
  R run(Lab lab);
}
