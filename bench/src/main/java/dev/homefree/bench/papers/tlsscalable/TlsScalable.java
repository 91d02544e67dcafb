package dev.homefree.bench.papers.tlsscalable;

import dev.homefree.LoopStatistics;
import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Paper;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.tls.Comparison;
import dev.homefree.bench.papers.tls.Design;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.LoopBuilder.Detector;
import dev.homefree.machine.Profile;
import java.util.List;

/**
 * Cintra, Martínez and Torrellas's hierarchy of disambiguation tables. The figures' letters are
 * ours.
 */
public final class TlsScalable {
  public static final Paper PAPER =
      new Paper(
          "tls-scalable",
          "Marcelo Cintra, José F. Martínez and Josep Torrellas, Architectural Support for Scalable Speculative Parallelization in Shared-Memory Multiprocessors, ISCA 2000.",
          "The paper's five access patterns on 4 simulated nodes of 4 cores.",
          List.of(
              Figure.of("a", "speculation across nodes", TlsScalable::scaling),
              Figure.of("b", "state per word or per line", TlsScalable::granularity)));

  private static final int NODES = 4;
  private static final int NODE_CORES = 4;
  private static final Profile PROFILE = Profile.named("tls-scalable");
  private static final Design ONE_TABLE =
      new Design("one table", loop -> loop.detector(Detector.TABLE));
  private static final Design PER_WORD =
      ONE_TABLE.with("4 nodes, per word", loop -> loop.nodes(NODES));
  private static final Design PER_LINE =
      PER_WORD.with("4 nodes, per line", loop -> loop.trackWords(false));

  private TlsScalable() {}

  private static Comparison loops(Lab lab) {
    return new Comparison(
        lab, PROFILE, List.of(AccessPattern.values()), lab.length(512, 24), NODES * NODE_CORES);
  }

  private static Findings scaling(Lab lab) {
    Comparison loops = loops(lab);
    Series oneNode = loops.withThreads(NODE_CORES).speedUp(ONE_TABLE);
    Series allNodes = loops.speedUp(PER_WORD);
    return new Findings(
        List.of(
            Claim.near("Mean speed-up on 16 processors", 4.2, Range.ratio(allNodes.mean()))
                .central(),
            Claim.gains("Four nodes beat one", Range.ofRatios(allNodes.over(oneNode)))),
        () ->
            List.of(
                loops.withThreads(NODE_CORES).speedUpChart(List.of(ONE_TABLE)),
                loops.speedUpChart(List.of(ONE_TABLE, PER_WORD)).beside("mean", 4.2)));
  }

  private static Findings granularity(Lab lab) {
    Comparison loops = loops(lab);
    List<Design> designs = List.of(PER_WORD, PER_LINE);
    Series others =
        loops
            .on(AccessPattern.SPARSE, AccessPattern.STRIDED, AccessPattern.ONE_WORD)
            .gain(PER_WORD, PER_LINE);
    return new Findings(
        List.of(
            Claim.gains(
                    "Per-word state helps clustered accesses",
                    Range.ofRatios(loops.on(AccessPattern.CLUSTERED).gain(PER_WORD, PER_LINE)))
                .central(),
            Claim.gains(
                    "It helps a scratch array",
                    Range.ofRatios(loops.on(AccessPattern.SCRATCH).gain(PER_WORD, PER_LINE)))
                .central(),
            Claim.noGain("The other patterns do not need it", Range.ofRatios(others)).central()),
        () ->
            List.of(
                loops.speedUpChart(designs),
                loops.countChart("Squashes", designs, LoopStatistics::squashes)));
  }
}
