package dev.homefree.bench.papers.tlsbuffering;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Paper;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.tls.Comparison;
import dev.homefree.bench.papers.tls.Design;
import dev.homefree.bench.papers.tls.LoopClaims;
import dev.homefree.bench.papers.tls.LoopFigure;
import dev.homefree.bench.papers.tls.ScientificLoop;
import dev.homefree.bench.report.Figures;
import dev.homefree.machine.LoopBuilder.Detector;
import dev.homefree.machine.LoopBuilder.Merge;
import dev.homefree.machine.LoopBuilder.Separation;
import java.util.List;

/** Garzarán et al.'s taxonomy: how a processor separates tasks, and when versions reach memory. */
public final class TlsBuffering {
  public static final Paper PAPER =
      new Paper(
          "tls-buffering",
          "María Jesús Garzarán, Milos Prvulovic, José María Llabería, Víctor Viñals, Lawrence Rauchwerger and Josep Torrellas, Tradeoffs in Buffering Speculative Memory State for Thread-Level Speculation in Multiprocessors, ACM TACO, 2005.",
          "Stand-ins for the paper's seven loops, on 16 simulated cores.",
          List.of(
              new LoopFigure("13", "tasks and versions, eager and lazy", TlsBuffering::separation),
              new LoopFigure("16", "architectural or future memory", TlsBuffering::futureMemory)));

  private static final int WINDOW = 64;
  private static final Design SINGLE_TASK = design("SingleT", Separation.SINGLE_TASK, Merge.EAGER);
  private static final Design SINGLE_VERSION = design("SV", Separation.SINGLE_VERSION, Merge.EAGER);
  private static final Design MULTI_VERSION = design("MV", Separation.MULTI_VERSION, Merge.EAGER);
  private static final Design LAZY_SINGLE_TASK =
      design("lazy SingleT", Separation.SINGLE_TASK, Merge.LAZY);
  private static final Design LAZY_MULTI_VERSION =
      design("lazy MV", Separation.MULTI_VERSION, Merge.LAZY);
  private static final Design FUTURE = design("future MV", Separation.MULTI_VERSION, Merge.FUTURE);

  private TlsBuffering() {}

  private static Design design(String name, Separation separation, Merge merge) {
    return new Design(
        name,
        loop ->
            loop.detector(Detector.TABLE)
                .window(WINDOW)
                .overflowArea(true)
                .separation(separation)
                .merge(merge));
  }

  private static Comparison loops(Lab lab) {
    return new Comparison(
        lab,
        ScientificLoop.PROFILE,
        List.of(ScientificLoop.values()),
        lab.scale().pick(256, 3),
        lab.scale().pick(16, 2));
  }

  private static Findings separation(Lab lab) {
    Comparison loops = loops(lab);
    Range singleVersion =
        Range.ofRatios(
            List.of(
                loops
                    .on(ScientificLoop.TREE, ScientificLoop.BDNA, ScientificLoop.APSI)
                    .gain(SINGLE_VERSION, SINGLE_TASK)));
    return new Findings(
        List.of(
            LoopClaims.meanSaving(
                "Multiple versions save time over one task",
                0.32,
                loops.meanSaving(MULTI_VERSION, SINGLE_TASK)),
            new Claim(
                "A single version loses on scratch arrays",
                "below 1x",
                singleVersion.toString(),
                singleVersion.max() < 1),
            LoopClaims.meanSaving(
                "Laziness saves time with one task",
                0.30,
                loops.meanSaving(LAZY_SINGLE_TASK, SINGLE_TASK)),
            LoopClaims.meanSaving(
                "And with multiple versions",
                0.24,
                loops.meanSaving(LAZY_MULTI_VERSION, MULTI_VERSION))),
        List.of(
            loops.speedUpChart(
                List.of(
                    SINGLE_TASK,
                    SINGLE_VERSION,
                    MULTI_VERSION,
                    LAZY_SINGLE_TASK,
                    LAZY_MULTI_VERSION))));
  }

  private static Findings futureMemory(Lab lab) {
    Comparison loops = loops(lab);
    double time = 1 - loops.meanSaving(FUTURE, LAZY_MULTI_VERSION);
    return new Findings(
        List.of(
            Claim.within(
                "Future memory takes as long as lazy merging",
                "about 1x",
                new Range(time, time, Figures::ratio),
                1 / Claim.SAME,
                Claim.SAME)),
        List.of(loops.speedUpChart(List.of(LAZY_MULTI_VERSION, FUTURE))));
  }
}
