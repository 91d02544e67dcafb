package dev.homefree.experiment;

import java.util.Map;

/**
 * Threads that run critical sections under one lock, which {@code homefree run} chooses. Each run
 * gets a new instance, from the constructor that takes no arguments.
 */
public interface Workload {
  /** Builds the shared data, before any thread starts. Use {@code Tx.plain()} to fill it. */
  default void setUp(Options options) {}

  /**
   * Performs one operation. All the threads call this until the run ends, or it returns false for
   * them.
   */
  boolean step(Worker worker);

  /** Throws, whatever it likes, if the data is wrong. Every thread has stopped. */
  void verify();

  /**
   * Returns answers to show as columns, with the same names in every run. Every thread has stopped.
   */
  default Map<String, Long> result() {
    return Map.of();
  }
}
