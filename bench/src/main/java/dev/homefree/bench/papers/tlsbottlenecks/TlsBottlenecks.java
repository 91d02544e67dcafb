package dev.homefree.bench.papers.tlsbottlenecks;

import dev.homefree.LoopEvent;
import dev.homefree.LoopStatistics;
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
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.LoopBuilder.Detector;
import dev.homefree.machine.LoopBuilder.Merge;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Prvulovic et al.'s three remedies, added one by one. The figures' letters are ours. */
public final class TlsBottlenecks {
  public static final Paper PAPER =
      new Paper(
          "tls-bottlenecks",
          "Milos Prvulovic, María Jesús Garzarán, Lawrence Rauchwerger and Josep Torrellas, Removing Architectural Bottlenecks to the Scalability of Speculative Parallelization, ISCA 2001.",
          "Stand-ins for the paper's five loops, on up to 64 simulated cores.",
          List.of(
              new LoopFigure("a", "scaling with and without the remedies", TlsBottlenecks::scaling),
              new LoopFigure("b", "what each remedy removes", TlsBottlenecks::remedies)));

  private static final List<ScientificLoop> LOOPS =
      List.of(
          ScientificLoop.TREE,
          ScientificLoop.BDNA,
          ScientificLoop.APSI,
          ScientificLoop.TRACK,
          ScientificLoop.EULER);
  private static final Design BASELINE =
      new Design("baseline", loop -> loop.detector(Detector.TABLE));
  private static final Design LAZY = BASELINE.with("+ lazy commit", loop -> loop.merge(Merge.LAZY));
  private static final Design OVERFLOW =
      LAZY.with("+ overflow area", loop -> loop.overflowArea(true));
  private static final Design ALL = OVERFLOW.with("all three", loop -> loop.accessPatterns(true));

  private TlsBottlenecks() {}

  private static Comparison loops(Lab lab) {
    return new Comparison(
        lab, ScientificLoop.PROFILE, LOOPS, lab.scale().pick(256, 4), lab.scale().pick(64, 4));
  }

  private static Findings scaling(Lab lab) {
    Comparison loops = loops(lab);
    double mean = loops.meanSpeedUp(ALL);
    return new Findings(
        List.of(
            LoopClaims.meanRatio("Mean speed-up on 64 processors", 32, mean),
            Claim.upTo("The best loop's", 48, Range.ofRatios(List.of(loops.speedUp(ALL)))),
            LoopClaims.meanRatio(
                "The mean over the baseline's", 4, mean / loops.meanSpeedUp(BASELINE))),
        List.of(
            loops.scalingChart(
                List.of(BASELINE, ALL), lab.scale().pick(List.of(16, 64), List.of(4)))));
  }

  private static Findings remedies(Lab lab) {
    Comparison loops = loops(lab);
    List<Design> designs = List.of(BASELINE, LAZY, OVERFLOW, ALL);
    ToDoubleFunction<LoopStatistics> messages = counts -> counts.count(LoopEvent.TABLE_MESSAGE);
    Series fewer =
        Series.of(
            "fewer messages",
            LOOPS,
            loop ->
                loops.on(loop).perIteration(OVERFLOW, messages).last()
                    / loops.on(loop).perIteration(ALL, messages).last());
    return new Findings(
        List.of(
            LoopClaims.gains(
                "Lazy commit helps large footprints",
                loops.on(ScientificLoop.BDNA, ScientificLoop.APSI).gain(LAZY, BASELINE)),
            LoopClaims.gains("Access patterns cut every loop's messages", fewer)),
        List.of(
            loops.speedUpChart(designs),
            loops.countChart("Table messages", designs, messages),
            loops.countChart("Overflow stalls", designs, LoopStatistics::suspensions)));
  }
}
