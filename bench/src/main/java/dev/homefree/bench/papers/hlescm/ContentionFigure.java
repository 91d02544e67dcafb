package dev.homefree.bench.papers.hlescm;

import static dev.homefree.bench.run.scheme.LockKind.MCS;
import static dev.homefree.bench.run.scheme.LockKind.TTAS;
import static dev.homefree.machine.Scheme.HLE;
import static dev.homefree.machine.Scheme.HLE_SCM;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.machine.Scheme;
import java.util.List;
import java.util.stream.Stream;

/** Where the gains come from, when every operation is an update. */
final class ContentionFigure implements Figure {

  @Override
  public String number() {
    return "5.3";
  }

  @Override
  public String title() {
    return "a closer look at 100% updates";
  }

  @Override
  public Findings reproduce(Lab lab) {

    Sweep sweep = Sweep.ofEveryOtherSize(lab, 100);
    Range speculative = Range.ofFractions(List.of(sweep.speculative(HLE_SCM, MCS)));
    return new Findings(
        List.of(Claim.nearlyAll("With SCM, MCS runs speculatively", speculative).central()),
        () ->
            Stream.concat(
                    charts(sweep, MCS, List.of(HLE_SCM, HLE)).stream(),
                    charts(sweep, TTAS, Thesis.ASSISTED).stream())
                .toList());
  }

  private static List<Chart> charts(Sweep sweep, LockKind lock, List<Scheme> schemes) {
    return List.of(
        sweep.chart(
            "Gain on " + lock,
            "Speed-up over plain HLE",
            schemes.stream().map(scheme -> sweep.speedUp(scheme, HLE, lock)).toList()),
        sweep.chart(
            "Wasted work on " + lock,
            "Attempts per operation",
            schemes.stream().map(scheme -> sweep.attempts(scheme, lock)).toList()),
        sweep.chart(
            "Serialization on " + lock,
            "Non-speculative fraction",
            schemes.stream().map(scheme -> sweep.nonSpeculative(scheme, lock)).toList()));
  }
}
