package dev.homefree.bench.papers.sle;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.bench.workload.micro.sets.SetWorkload;
import java.util.ArrayList;
import java.util.List;

/** What SLE gains over the lock, and what its restart threshold has to do with that. */
final class ThresholdFigure implements Figure {
  private static final List<Integer> THRESHOLDS = List.of(0, 1, 5);
  private static final double PUBLISHED_LOSS = 0.25;

  private record Program(SetWorkload workload, int cores) {
    double elided(Lab lab, int threshold) {
      return lab.result(new SetRun(workload, cores, threshold)).elidedFraction();
    }

    double speedUp(Lab lab, int threshold) {
      return (double) lab.result(new SetRun(workload, cores, null)).cycles()
          / lab.result(new SetRun(workload, cores, threshold)).cycles();
    }

    String label() {
      return workload.commandName() + "/" + cores;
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
    for (SetWorkload workload : SetWorkload.values()) {
      for (int cores : lab.scale().pick(List.of(8, 16), List.of(2))) {
        programs.add(new Program(workload, cores));
      }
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
            Claim.within(
                "Threshold 0 elides fewer acquisitions",
                "10% to 30%",
                Range.ofFractions(List.of(fewer)),
                0.1,
                0.3),
            new Claim(
                "Threshold 0 gives less speed-up",
                "up to 25%",
                "up to " + Figures.percent(loss),
                PUBLISHED_LOSS / Claim.ROUGHLY <= loss && loss <= PUBLISHED_LOSS * Claim.ROUGHLY)),
        List.of(
            Chart.lines(
                "Gain from SLE", "Workload/cores", labels, "Speed-up over the lock", speedUps),
            Chart.lines("Acquisitions elided", "Workload/cores", labels, "Fraction", elided)));
  }
}
