package dev.homefree.bench.papers.bulksc;

import dev.homefree.bench.papers.Paper;
import java.util.List;

/** The paper on BulkSC. */
public final class BulkSc {
  public static final Paper PAPER =
      new Paper(
          "bulksc",
          "Luis Ceze, James Tuck, Pablo Montesinos and Josep Torrellas, BulkSC: Bulk "
              + "Enforcement of Sequential Consistency, ISCA 2007.",
          "Synthetic chunks with the paper's mean SPLASH-2 footprint, on 8 simulated "
              + "haswell cores with a central arbiter.",
          List.of(new ConsistencyCostFigure()));

  private BulkSc() {}
}
