package dev.homefree.bench.workload;

/** One thread's part in a {@link Job}. */
@FunctionalInterface
public interface Worker {
  /** Performs one operation, which is one critical section, or returns false if none is left. */
  boolean step();
}
