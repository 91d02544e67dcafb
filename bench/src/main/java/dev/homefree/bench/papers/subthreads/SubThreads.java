package dev.homefree.bench.papers.subthreads;

import dev.homefree.bench.papers.Paper;
import dev.homefree.machine.Profile;
import java.util.List;

/** Colohan et al.'s paper. Its figures go by names here, since they match none of its own. */
public final class SubThreads {
  static final Profile PROFILE = Profile.named("sub-threads");
  static final List<Integer> COUNTS = List.of(1, 2, 4, 8);
  static final List<String> COUNT_LABELS = COUNTS.stream().map(String::valueOf).toList();
  static final String COUNT_AXIS = "Sub-threads in an epoch (1 is all-or-nothing)";
  static final String SPEED_UP_AXIS = "Speed-up over one core";

  /** Last, since its figures use the constants above. */
  public static final Paper PAPER =
      new Paper(
          "sub-threads",
          "Christopher B. Colohan, Anastassia Ailamaki, J. Gregory Steffan and Todd C. Mowry, CMP"
              + " Support for Large and Dependent Speculative Threads, IEEE TPDS 18(8), 2007.",
          "Long threads with many dependent loads, and order entry over sorted maps, on 4 simulated cores.",
          List.of(new SpeedUpFigure(), new EscapeFigure(), new VictimFigure()));

  private SubThreads() {}
}
