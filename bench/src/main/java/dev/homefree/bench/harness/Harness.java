package dev.homefree.bench.harness;

/** A way to carry out trials. */
@FunctionalInterface
public interface Harness {
  Measurement measure(Trial trial) throws InterruptedException;
}
