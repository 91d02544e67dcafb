package dev.homefree.bench.run;

/** A way to carry out trials. */
@FunctionalInterface
public interface Harness {
  Measurement measure(Trial trial) throws InterruptedException;
}
