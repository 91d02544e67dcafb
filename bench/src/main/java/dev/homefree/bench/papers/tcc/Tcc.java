package dev.homefree.bench.papers.tcc;

import dev.homefree.bench.papers.Paper;
import java.util.List;

/** The paper on Transactional Coherence and Consistency. */
public final class Tcc {
  public static final Paper PAPER =
      new Paper(
          "tcc",
          "Lance Hammond et al., Transactional Memory Coherence and Consistency, ISCA " + "2004.",
          "A tree, two STAMP applications and synthetic transactions, on 1 to 32 "
              + "simulated haswell cores that commit by token and broadcast.",
          List.of(new ScalingFigure(), new ArbitrationFigure()));

  private Tcc() {}
}
