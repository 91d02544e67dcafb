package dev.homefree.bench.workload.micro.sets;

import java.util.function.BooleanSupplier;

/** A set together with whatever makes its operations atomic. */
public interface SharedSet {
  /** Returns a reusable call that performs what {@code operation} holds at the time, atomically. */
  BooleanSupplier newSection(Operation operation);

  /** Adds a key while no worker runs, and returns whether it was absent. */
  boolean preload(int key);

  /** Checks the structure while no worker runs, and returns the number of keys. */
  int verify();
}
