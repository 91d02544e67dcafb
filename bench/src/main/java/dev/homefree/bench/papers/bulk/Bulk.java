package dev.homefree.bench.papers.bulk;

import dev.homefree.bench.papers.Paper;
import java.util.List;

/** The paper on Bulk. */
public final class Bulk {
  public static final Paper PAPER =
      new Paper(
          "bulk",
          "Luis Ceze, James Tuck, Calin Cascaval and Josep Torrellas, Bulk Disambiguation"
              + " of Speculative Threads in Multiprocessors, ISCA 2006.",
          "Two sets and two STAMP applications as transactions, on 8 simulated haswell "
              + "cores with a central arbiter.",
          List.of(new ExactSetsFigure(), new SignatureSizeFigure()));

  private Bulk() {}
}
