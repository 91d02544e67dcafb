package dev.homefree.bench.papers.hlescm;

import static dev.homefree.bench.run.scheme.LockKind.MCS;
import static dev.homefree.bench.run.scheme.LockKind.TTAS;
import static dev.homefree.machine.Scheme.HLE;
import static dev.homefree.machine.Scheme.SLR_PESSIMISTIC;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.machine.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What the software-assisted schemes gain over plain elision of the same lock. */
final class AssistedSpeedUpFigure implements Figure {

  @Override
  public String number() {
    return "5.2";
  }

  @Override
  public String title() {
    return "the gain over plain HLE";
  }

  @Override
  public Findings reproduce(Lab lab) {

    Range mcs = Range.ofRatios(speedUps(lab, Thesis.ASSISTED, MCS));
    Range ttas = Range.ofRatios(speedUps(lab, Thesis.ASSISTED, TTAS));
    Range pessimistic = Range.ofRatios(speedUps(lab, List.of(SLR_PESSIMISTIC), TTAS));
    return new Findings(
        List.of(
            Claim.within(
                "Assistance gains on MCS in every workload",
                "2x or more",
                mcs,
                2,
                Double.POSITIVE_INFINITY),
            Claim.upTo("Its best gain on MCS", 10, mcs).central(),
            Claim.upTo("Its best gain on TTAS", 3, ttas),
            Claim.noGain("Pessimistic SLR gains nothing on TTAS", pessimistic)),
        () -> charts(lab));
  }

  private static List<Chart> charts(Lab lab) {
    var charts = new ArrayList<Chart>();
    for (int updates : Thesis.UPDATES) {
      Sweep sweep = Sweep.ofEveryOtherSize(lab, updates);
      for (LockKind lock : Thesis.LOCKS) {
        List<Series> curves =
            Stream.concat(Thesis.ASSISTED.stream(), Stream.of(SLR_PESSIMISTIC))
                .map(scheme -> sweep.speedUp(scheme, HLE, lock))
                .toList();
        charts.add(
            sweep
                .chart("Gain on " + lock, "Speed-up over plain HLE", curves)
                .beside("peak", lock == MCS ? 10 : 3));
      }
    }
    return charts;
  }

  private static List<Series> speedUps(Lab lab, List<Scheme> schemes, LockKind lock) {
    var curves = new ArrayList<Series>();
    for (int updates : Thesis.UPDATES) {
      Sweep sweep = Sweep.ofEveryOtherSize(lab, updates);
      schemes.forEach(scheme -> curves.add(sweep.speedUp(scheme, HLE, lock)));
    }
    return curves;
  }
}
