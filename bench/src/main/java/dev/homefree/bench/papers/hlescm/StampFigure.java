package dev.homefree.bench.papers.hlescm;

import static dev.homefree.bench.run.scheme.LockKind.MCS;
import static dev.homefree.bench.run.scheme.LockKind.TTAS;
import static dev.homefree.machine.Scheme.HLE;
import static dev.homefree.machine.Scheme.HLE_SCM;
import static dev.homefree.machine.Scheme.SLR;
import static dev.homefree.machine.Scheme.SLR_PESSIMISTIC;
import static dev.homefree.machine.Scheme.SLR_SCM;
import static dev.homefree.machine.Scheme.STANDARD;

import dev.homefree.bench.Names;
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

/** STAMP under one global lock: each scheme's run time against the same lock unelided. */
final class StampFigure implements Figure {
  private static final List<StampApplication> APPLICATIONS = List.of(StampApplication.values());
  private static final List<Scheme> SCHEMES =
      List.of(STANDARD, HLE, HLE_SCM, SLR_PESSIMISTIC, SLR, SLR_SCM);

  @Override
  public String number() {
    return "5.4";
  }

  @Override
  public String title() {
    return "the STAMP applications";
  }

  @Override
  public Findings reproduce(Lab lab) {
    return new Findings(
        List.of(
            Claim.noGain("STAMP: HLE on MCS gains nothing", gains(lab, HLE, List.of(MCS))),
            Claim.upTo("STAMP: HLE's best gain on TTAS", 2, gains(lab, HLE, List.of(TTAS))),
            Claim.upTo("STAMP: SCM's best gain on MCS", 2.5, gains(lab, HLE_SCM, List.of(MCS)))
                .central(),
            Claim.upTo("STAMP: optimistic SLR's best gain", 4, gains(lab, SLR, Thesis.LOCKS))),
        () -> APPLICATIONS.stream().map(application -> chart(lab, application)).toList());
  }

  private static Range gains(Lab lab, Scheme scheme, List<LockKind> locks) {
    var gains = new ArrayList<Series>();
    for (LockKind lock : locks) {
      gains.add(
          lab.series(
              Sweep.name(scheme, lock),
              APPLICATIONS,
              application -> 1 / normalisedTime(lab, new StampRun(application, scheme, lock))));
    }
    return Range.ofRatios(gains);
  }

  private static Chart chart(Lab lab, StampApplication application) {
    List<StampRun> runs =
        Thesis.LOCKS.stream()
            .flatMap(lock -> SCHEMES.stream().map(each -> new StampRun(application, each, lock)))
            .toList();
    return Chart.bars(
        Names.of(application),
        "Scheme and lock",
        runs.stream().map(run -> Sweep.name(run.scheme(), run.lock())).toList(),
        "Run time over the standard lock's",
        List.of(lab.series("run time", runs, run -> normalisedTime(lab, run))));
  }

  private static double normalisedTime(Lab lab, StampRun run) {
    long standard = lab.result(new StampRun(run.application(), STANDARD, run.lock()));
    return (double) lab.result(run) / standard;
  }
}
