package dev.homefree.bench.papers.tlsepochs;

import dev.homefree.LoopStatistics;
import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Paper;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.tls.Comparison;
import dev.homefree.bench.papers.tls.Design;
import dev.homefree.machine.LoopBuilder.Detector;
import dev.homefree.machine.Profile;
import java.util.List;

/** Steffan's thesis: violations found through coherence, and ways to pass values between epochs. */
public final class TlsEpochs {
  public static final Paper PAPER =
      new Paper(
          "tls-epochs",
          "J. Gregory Steffan, Hardware Support for Thread-Level Speculation, Carnegie Mellon University, 2003.",
          "Five loops of short epochs on 4 simulated cores with 2-way, 32 KB caches.",
          List.of(
              Figure.of("3.10", "the baseline on more processors", TlsEpochs::scaling),
              Figure.of("3.14", "multiple writers", TlsEpochs::multipleWriters),
              Figure.of("5.16", "improving value communication", TlsEpochs::communication)));

  private static final Profile PROFILE = Profile.named("tls-epochs");
  private static final Design BASELINE =
      new Design("baseline", loop -> loop.detector(Detector.COHERENCE));
  private static final Design ONE_WRITER =
      BASELINE.with("one writer", loop -> loop.multipleWriters(false));
  private static final Design PREDICTION =
      BASELINE.with("prediction", loop -> loop.valuePrediction(true));
  private static final Design SILENT =
      BASELINE.with("silent stores", loop -> loop.silentStores(true));
  private static final Design SYNCHRONIZED =
      BASELINE.with("synchronization", loop -> loop.dynamicSynchronization(true));
  private static final Design ALL =
      PREDICTION.with("all three", loop -> loop.silentStores(true).dynamicSynchronization(true));

  private TlsEpochs() {}

  private static Comparison loops(Lab lab) {
    return new Comparison(lab, PROFILE, List.of(IntegerLoop.values()), lab.length(500, 24), 4);
  }

  private static Findings scaling(Lab lab) {
    Comparison loops = loops(lab);
    return new Findings(
        List.of(
            Claim.upTo("Loops gain on 4 processors", 2.34, Range.ofRatios(loops.speedUp(BASELINE)))
                .central()),
        () ->
            List.of(
                loops
                    .scalingChart(
                        List.of(BASELINE, ALL), lab.scale().pick(List.of(1, 2, 4, 8), List.of(4)))
                    .beside("best on 4", 2.34)));
  }

  private static Findings multipleWriters(Lab lab) {
    Comparison loops = loops(lab);
    // The thesis's compress takes 116.6 without them and 49.0 with them.
    double published = 116.6 / 49.0;
    return new Findings(
        List.of(
            Claim.upTo(
                "Multiple writers cure false sharing",
                published,
                Range.ofRatios(List.of(loops.gain(BASELINE, ONE_WRITER))))),
        () -> List.of(loops.speedUpChart(List.of(ONE_WRITER, BASELINE))));
  }

  private static Findings communication(Lab lab) {
    Comparison loops = loops(lab);
    List<Design> designs = List.of(BASELINE, PREDICTION, SILENT, SYNCHRONIZED, ALL);
    return new Findings(
        List.of(
            Claim.gains(
                    "Prediction helps a strided value",
                    Range.ofRatios(loops.on(IntegerLoop.COUNTER).gain(PREDICTION, BASELINE)))
                .central(),
            Claim.gains(
                    "Silent stores help a steady value",
                    Range.ofRatios(loops.on(IntegerLoop.FLAG).gain(SILENT, BASELINE)))
                .central(),
            Claim.gains(
                    "Synchronization helps an erratic value",
                    Range.ofRatios(loops.on(IntegerLoop.CHECKSUM).gain(SYNCHRONIZED, BASELINE)))
                .central()),
        () ->
            List.of(
                loops.speedUpChart(designs),
                loops.countChart("Squashes", designs, LoopStatistics::squashes)));
  }
}
