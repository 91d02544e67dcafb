package dev.homefree.bench.papers.sle;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.bench.workload.micro.sets.SetWorkload;
import java.util.ArrayList;
import java.util.List;

/** What SLE gains over the lock, and what its restart threshold has to do with that. */
final class ThresholdFigure implements Figure {
  private static final List<Integer> THRESHOLDS = List.of(0, 1, 5);
  private static final double PUBLISHED_LOSS = 0.25;

  private record Program(SetWorkload workload, int keys, int cores) {
    double elided(Lab lab, int threshold) {
      return lab.result(new SetRun(workload, keys, cores, threshold)).elidedFraction();
    }

    double speedUp(Lab lab, int threshold) {
      return (double) lab.result(new SetRun(workload, keys, cores, null)).cycles()
          / lab.result(new SetRun(workload, keys, cores, threshold)).cycles();
    }

    String label() {
      return workload.commandName() + "/" + keys + "/" + cores;
    }
  }

  @Override
  public String number() {
    return "threshold";
  }

  @Override
  public String title() {
    return "the restart threshold";
  }

  @Override
  public Findings reproduce(Lab lab) {
    var programs = new ArrayList<Program>();
    // The paper's programs run from much contention for data to next to none.
    for (int cores : lab.scale().pick(List.of(8, 16), List.of(2))) {
      programs.add(new Program(SetWorkload.RBTREE, 32, cores));
      programs.add(new Program(SetWorkload.RBTREE, 2048, cores));
      programs.add(new Program(SetWorkload.HASHTABLE, 2048, cores));
    }
    var speedUps = new ArrayList<Series>();
    var elided = new ArrayList<Series>();
    for (int threshold : THRESHOLDS) {
      speedUps.add(
          lab.series("threshold " + threshold, programs, it -> it.speedUp(lab, threshold)));
      elided.add(Series.of("threshold " + threshold, programs, it -> it.elided(lab, threshold)));
    }
    Series fewer = Series.of("fewer", programs, it -> 1 - it.elided(lab, 0) / it.elided(lab, 1));
    double loss =
        Series.of("loss", programs, it -> 1 - it.speedUp(lab, 0) / it.speedUp(lab, 1)).max();
    List<String> labels = programs.stream().map(Program::label).toList();
    return new Findings(
        List.of(
            Claim.within(
                "Threshold 1 loses at most 1% to the lock",
                "0.99x or more",
                Range.ofRatios(List.of(speedUps.get(THRESHOLDS.indexOf(1)))),
                0.99,
                Double.POSITIVE_INFINITY),
            // A program without conflicts has nothing to lose, so the direction is the mean's.
            Claim.of(
                    "Threshold 0 elides fewer acquisitions",
                    "10% to 30%",
                    Range.ofFractions(fewer),
                    fewer.mean() > 0,
                    fewer.min() >= 0.1 && fewer.max() <= 0.3)
                .central(),
            Claim.upTo("Threshold 0 gives less speed-up", PUBLISHED_LOSS, Range.fraction(loss))
                .central()),
        () ->
            List.of(
                Chart.lines(
                    "Gain from SLE", "Set/keys/cores", labels, "Speed-up over the lock", speedUps),
                Chart.lines("Acquisitions elided", "Set/keys/cores", labels, "Fraction", elided)));
  }
}
