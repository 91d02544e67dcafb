package dev.homefree.bench.papers.tls;

/** A loop with some pattern of accesses. Its body may depend on nothing but its iteration. */
public interface Loop {
  String label();

  /** How many words of shared data so many iterations use. */
  int words(int iterations);

  void run(Iteration iteration);

  /** What speculation adds to its computation, as a share of it. */
  default double overhead() {
    return 0;
  }
}
