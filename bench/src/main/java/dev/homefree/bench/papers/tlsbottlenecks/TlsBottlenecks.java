package dev.homefree.bench.papers.tlsbottlenecks;

import dev.homefree.LoopEvent;
import dev.homefree.LoopStatistics;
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
import dev.homefree.machine.Profile;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Prvulovic et al.'s three remedies, added one by one. The figures' letters are ours. */
public final class TlsBottlenecks {
  public static final Paper PAPER =
      new Paper(
          "tls-bottlenecks",
          "Milos Prvulovic, María Jesús Garzarán, Lawrence Rauchwerger and Josep Torrellas, Removing Architectural Bottlenecks to the Scalability of Speculative Parallelization, ISCA 2001.",
          "Stand-ins for the paper's five loops, on up to 64 simulated nodes.",
          List.of(
              Figure.of("a", "scaling with and without the remedies", TlsBottlenecks::scaling),
              Figure.of("b", "what each remedy removes", TlsBottlenecks::remedies)));

  private static final List<ScientificLoop> LOOPS =
      List.of(
          ScientificLoop.TREE,
          ScientificLoop.BDNA,
          ScientificLoop.APSI,
          ScientificLoop.TRACK,
          ScientificLoop.EULER);
  private static final Profile PROFILE = Profile.named("tls-bottlenecks");

  /** Smaller than what the two largest loops' tasks write. */
  private static final Profile SMALL_CACHE =
      PROFILE.toBuilder("16 KB").secondLevelKilobytes(16).build();

  private static final Design BASELINE =
      new Design("baseline", loop -> loop.detector(Detector.TABLE));
  private static final Design LAZY = BASELINE.with("+ lazy commit", loop -> loop.merge(Merge.LAZY));
  private static final Design OVERFLOW =
      LAZY.with("+ overflow area", loop -> loop.overflowArea(true));
  private static final Design ALL = OVERFLOW.with("all three", loop -> loop.accessPatterns(true));

  private TlsBottlenecks() {}

  private static Comparison loops(Lab lab) {
    return new Comparison(lab, PROFILE, LOOPS, lab.length(256, 4), lab.scale().pick(64, 4));
  }

  private static Findings scaling(Lab lab) {
    Comparison loops = loops(lab);
    double mean = loops.meanSpeedUp(ALL);
    return new Findings(
        List.of(
            Claim.near("Mean speed-up on 64 processors", 32, Range.ratio(mean)),
            Claim.upTo("The best loop's", 48, Range.ofRatios(loops.speedUp(ALL))),
            Claim.near(
                    "The mean over the baseline's",
                    4,
                    Range.ratio(mean / loops.meanSpeedUp(BASELINE)))
                .central()),
        () ->
            List.of(
                loops
                    .scalingChart(
                        List.of(BASELINE, ALL), lab.scale().pick(List.of(16, 64), List.of(4)))
                    .beside("mean on 64", 32)));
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
    Comparison large = loops.on(ScientificLoop.BDNA, ScientificLoop.APSI);
    return new Findings(
        List.of(
            Claim.gains(
                    "Lazy commit helps large footprints",
                    Range.ofRatios(large.gain(LAZY, BASELINE)))
                .central(),
            Claim.gains(
                    "An overflow area helps when they outgrow the cache",
                    Range.ofRatios(large.on(SMALL_CACHE).gain(OVERFLOW, LAZY)))
                .central(),
            Claim.gains("Access patterns cut every loop's messages", Range.ofRatios(fewer))
                .central()),
        () ->
            List.of(
                loops.speedUpChart(designs),
                loops.countChart("Table messages", designs, messages),
                loops.countChart("Overflow stalls", designs, LoopStatistics::suspensions)));
  }
}
