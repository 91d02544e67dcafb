package dev.homefree.bench.workload.loops.generated;

/** A loop whose iterations are known to be independent, so that it needs no speculation. */
public interface Streamable {
  /** Runs the whole loop as a parallel stream. */
  void runAsStream();
}
