package dev.homefree.bench.papers.bulkcommit;

import dev.homefree.bench.papers.Paper;
import dev.homefree.machine.Profile;
import java.util.List;

/** The paper on BulkCommit. */
public final class BulkCommit {
  public static final Paper PAPER =
      new Paper(
          "bulkcommit",
          "Xuehai Qian, Josep Torrellas, Benjamin Sahelices and Depei Qian, BulkCommit: "
              + "Scalable and Fast Commit of Atomic Blocks in a Lazy Multiprocessor "
              + "Environment, MICRO 2013.",
          "Synthetic chunks on a simulated torus of cores: 64 with exact sets for "
              + "IntelliCommit, and 8 for IntelliSquash.",
          List.of(new GroupSizeFigure(), new FalseSharingFigure()));

  static final Profile PROFILE = Profile.named("bulkcommit");

  private BulkCommit() {}
}
