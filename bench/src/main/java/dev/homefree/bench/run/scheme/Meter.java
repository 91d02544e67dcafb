package dev.homefree.bench.run.scheme;

/** Charges the calling thread for computation that a simulated clock cannot see. */
@FunctionalInterface
public interface Meter {
  /** For real time, which passes by itself. */
  Meter NONE = cycles -> {};

  void charge(long cycles);
}
