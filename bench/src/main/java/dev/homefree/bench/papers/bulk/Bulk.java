package dev.homefree.bench.papers.bulk;

import dev.homefree.bench.papers.Paper;
import dev.homefree.machine.Profile;
import java.util.List;

/** The paper on Bulk. */
public final class Bulk {
  public static final Paper PAPER =
      new Paper(
          "bulk",
          "Luis Ceze, James Tuck, Calin Cascaval and Josep Torrellas, Bulk Disambiguation"
              + " of Speculative Threads in Multiprocessors, ISCA 2006.",
          "Two sets and two STAMP applications as transactions on 8 simulated cores, and speculative tasks on 4.",
          List.of(new ExactSetsFigure(), new SignatureSizeFigure(), new TasksFigure()));

  static final Profile PROFILE = Profile.named("bulk");

  private Bulk() {}
}
