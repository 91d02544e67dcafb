package dev.homefree.bench.papers.specsync;

import dev.homefree.bench.papers.Paper;
import java.util.List;

/** Martínez and Torrellas's paper. */
public final class SpeculativeSync {
  public static final Paper PAPER =
      new Paper(
          "speculative-sync",
          "Jose F. Martinez and Josep Torrellas, Speculative Synchronization, IEEE Micro, 2003.",
          "Phases of uneven work round a lock, a chain of flags or a barrier, on 16 simulated nodes.",
          List.of(new LostTimeFigure()));

  private SpeculativeSync() {}
}
