package dev.homefree.bench.papers.scalablebulk;

import dev.homefree.bench.papers.Paper;
import java.util.List;

/** The paper on ScalableBulk. */
public final class ScalableBulk {
  public static final Paper PAPER =
      new Paper(
          "scalablebulk",
          "Xuehai Qian, Wonsun Ahn and Josep Torrellas, ScalableBulk: Scalable Cache "
              + "Coherence for Atomic Blocks in a Lazy Environment, MICRO 2010.",
          "Synthetic chunks of 2,000 instructions that touch 2 to 6 directory modules, on"
              + " a simulated torus of 8 to 64 cores.",
          List.of(new CommitLatencyFigure()));

  private ScalableBulk() {}
}
