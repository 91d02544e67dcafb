package dev.homefree.bench.papers.tlsbuffering;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Paper;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.tls.Comparison;
import dev.homefree.bench.papers.tls.Design;
import dev.homefree.bench.papers.tls.ScientificLoop;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.LoopBuilder.Detector;
import dev.homefree.machine.LoopBuilder.Merge;
import dev.homefree.machine.LoopBuilder.Separation;
import dev.homefree.machine.Profile;
import java.util.List;

/** Garzarán et al.'s taxonomy: how a processor separates tasks, and when versions reach memory. */
public final class TlsBuffering {
  public static final Paper PAPER =
      new Paper(
          "tls-buffering",
          "María Jesús Garzarán, Milos Prvulovic, José María Llabería, Víctor Viñals, Lawrence Rauchwerger and Josep Torrellas, Tradeoffs in Buffering Speculative Memory State for Thread-Level Speculation in Multiprocessors, ACM TACO, 2005.",
          "Stand-ins for the paper's seven loops, on 16 simulated nodes and on a chip of 8 cores.",
          List.of(
              Figure.of("13", "tasks and versions, eager and lazy", TlsBuffering::separation),
              Figure.of("chip", "the same on one chip", TlsBuffering::onChip),
              Figure.of("16", "architectural or future memory", TlsBuffering::futureMemory)));

  private static final Profile NODES = Profile.named("tls-buffering");
  private static final List<ScientificLoop> LOOPS = List.of(ScientificLoop.values());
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
    return new Comparison(lab, NODES, LOOPS, lab.length(128, 3), lab.scale().pick(16, 2));
  }

  private static Findings separation(Lab lab) {
    Comparison loops = loops(lab);
    Series shares =
        Series.of(
            "shares", LOOPS, loop -> loop.publishedCycles(NODES) / loops.cyclesPerIteration(loop));
    Range singleVersion =
        Range.ofRatios(
            List.of(
                loops
                    .on(ScientificLoop.TREE, ScientificLoop.BDNA, ScientificLoop.APSI)
                    .gain(SINGLE_VERSION, SINGLE_TASK)));
    return new Findings(
        List.of(
            saving(
                    "Multiple versions save time over one task",
                    0.32,
                    loops,
                    MULTI_VERSION,
                    SINGLE_TASK)
                .central(),
            Claim.within(
                    "A single version loses on scratch arrays",
                    "below 1x",
                    singleVersion,
                    0,
                    Math.nextDown(1.0))
                .central(),
            saving("Laziness saves time with one task", 0.30, loops, LAZY_SINGLE_TASK, SINGLE_TASK)
                .central(),
            saving("And with multiple versions", 0.24, loops, LAZY_MULTI_VERSION, MULTI_VERSION)
                .central(),
            Claim.same(
                    "Commit time as a share of a task's, over the published share",
                    Range.ratio(shares.mean()))
                .calibration()),
        () ->
            List.of(
                loops.speedUpChart(
                    List.of(
                        SINGLE_TASK,
                        SINGLE_VERSION,
                        MULTI_VERSION,
                        LAZY_SINGLE_TASK,
                        LAZY_MULTI_VERSION))));
  }

  private static Findings onChip(Lab lab) {
    Comparison loops =
        loops(lab).on(Profile.named("tls-buffering-cmp")).withThreads(lab.scale().pick(8, 2));
    return new Findings(
        List.of(
            saving(
                "On a chip, multiple versions save time", 0.23, loops, MULTI_VERSION, SINGLE_TASK),
            saving(
                "Laziness saves less there, with one task",
                0.09,
                loops,
                LAZY_SINGLE_TASK,
                SINGLE_TASK),
            saving(
                "And least with multiple versions",
                0.03,
                loops,
                LAZY_MULTI_VERSION,
                MULTI_VERSION)),
        () ->
            List.of(
                loops.speedUpChart(
                    List.of(SINGLE_TASK, MULTI_VERSION, LAZY_SINGLE_TASK, LAZY_MULTI_VERSION))));
  }

  private static Claim saving(
      String statement, double published, Comparison loops, Design design, Design baseline) {
    return Claim.near(statement, published, Range.fraction(loops.meanSaving(design, baseline)));
  }

  private static Findings futureMemory(Lab lab) {
    Comparison loops = loops(lab);
    double time = 1 - loops.meanSaving(FUTURE, LAZY_MULTI_VERSION);
    return new Findings(
        List.of(Claim.same("Future memory takes as long as lazy merging", Range.ratio(time))),
        () -> List.of(loops.speedUpChart(List.of(LAZY_MULTI_VERSION, FUTURE))));
  }
}
