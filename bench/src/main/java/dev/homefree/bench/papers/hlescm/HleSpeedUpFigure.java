package dev.homefree.bench.papers.hlescm;

import static dev.homefree.bench.run.scheme.LockKind.MCS;
import static dev.homefree.bench.run.scheme.LockKind.TTAS;
import static dev.homefree.machine.Scheme.HLE;
import static dev.homefree.machine.Scheme.STANDARD;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import java.util.List;

/** What plain elision gains over the same lock unelided. */
final class HleSpeedUpFigure implements Figure {

  @Override
  public String number() {
    return "3.4";
  }

  @Override
  public String title() {
    return "the gain from HLE";
  }

  @Override
  public Findings reproduce(Lab lab) {

    List<Sweep> sweeps =
        Thesis.UPDATES.stream().map(updates -> Sweep.ofEveryOtherSize(lab, updates)).toList();
    List<Series> mcs = sweeps.stream().map(sweep -> sweep.speedUp(HLE, STANDARD, MCS)).toList();
    return new Findings(
        List.of(
            Claim.noGain(
                "HLE on MCS gains nothing with updates",
                Range.ofRatios(mcs.subList(1, mcs.size()))),
            Claim.noGain("Nor with lookups only", Range.ofRatios(mcs.get(0)))),
        () -> sweeps.stream().map(HleSpeedUpFigure::chart).toList());
  }

  private static Chart chart(Sweep sweep) {
    return sweep.chart(
        "Gain from HLE",
        "Speed-up over the standard lock",
        List.of(sweep.speedUp(HLE, STANDARD, TTAS), sweep.speedUp(HLE, STANDARD, MCS)));
  }
}
