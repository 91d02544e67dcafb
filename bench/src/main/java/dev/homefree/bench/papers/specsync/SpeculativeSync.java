package dev.homefree.bench.papers.specsync;

import dev.homefree.bench.papers.Paper;
import java.util.List;

/** Martínez and Torrellas's paper. */
public final class SpeculativeSync {
  public static final Paper PAPER =
      new Paper(
          "speculative-sync",
          "Jose F. Martinez and Josep Torrellas, Speculative Synchronization, IEEE Micro, 2003.",
          "A stencil with a moving band of extra load, on 16 simulated haswell cores.",
          List.of(new LostTimeFigure()));

  private SpeculativeSync() {}
}
