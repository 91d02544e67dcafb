package dev.homefree.bench.papers.sle;

import dev.homefree.bench.papers.Paper;
import dev.homefree.bench.run.scheme.Hardware;
import java.util.List;

/** Rajwar and Goodman's paper. */
public final class Sle {
  public static final Paper PAPER =
      new Paper(
          "sle",
          "Ravi Rajwar and James R. Goodman, Speculative Lock Elision, MICRO-34, 2001.",
          "Private counters, a tree and a hash table under one TTAS lock, on the paper's chip of up to 16 cores.",
          List.of(new CountersFigure(), new ThresholdFigure()));

  static final Hardware HARDWARE = new Hardware("sle");

  private Sle() {}
}
