package dev.homefree.bench.papers.tls;

/** A loop with some pattern of accesses. Its body may depend on nothing but its iteration. */
public interface Loop {
  String label();

  /** How many words of shared data so many iterations use. */
  int words(int iterations);

  void run(Iteration iteration);
}
