package dev.homefree.bench.papers.bulksc;

import dev.homefree.bench.papers.Paper;
import dev.homefree.machine.Profile;
import java.util.List;

/** The paper on BulkSC. */
public final class BulkSc {
  public static final Paper PAPER =
      new Paper(
          "bulksc",
          "Luis Ceze, James Tuck, Pablo Montesinos and Josep Torrellas, BulkSC: Bulk "
              + "Enforcement of Sequential Consistency, ISCA 2007.",
          "Litmus tests, and a stream of accesses with the paper's mean SPLASH-2 footprint, cut into continuous chunks on 8 simulated cores.",
          List.of(new ConsistencyCostFigure(), new LitmusFigure()));

  static final Profile PROFILE = Profile.named("bulksc");

  private BulkSc() {}
}
