package dev.homefree.bench.papers.subthreads;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.LoopBuilder.Detector;
import java.util.List;

/** What it is worth to rewind only as far as the offending load. */
final class SpeedUpFigure implements Figure {
  @Override
  public String number() {
    return "speed-up";
  }

  @Override
  public String title() {
    return "sub-threads against all-or-nothing speculation";
  }

  @Override
  public Findings reproduce(Lab lab) {
    Series forwarding = speedUps(lab, "forwarding", Detector.TABLE);
    Series committed = speedUps(lab, "no forwarding", Detector.COHERENCE);
    Range allOrNothing =
        Range.ofRatios(
            List.of(
                Series.of(
                    "all-or-nothing",
                    List.of(forwarding, committed),
                    each -> each.values().get(0))));
    return new Findings(
        List.of(
            Claim.noGain("All-or-nothing TLS gains nothing", allOrNothing),
            published("8 sub-threads, forwarding stores", forwarding.last()),
            published("8 sub-threads, not forwarding", committed.last())),
        List.of(
            Chart.lines(
                "Order entry on four cores",
                SubThreads.COUNT_AXIS,
                SubThreads.COUNT_LABELS,
                SubThreads.SPEED_UP_AXIS,
                List.of(forwarding, committed))));
  }

  private static Series speedUps(Lab lab, String name, Detector detector) {
    OrdersRun run = OrdersRun.FULL.withDetector(detector);
    return lab.series(name, SubThreads.COUNTS, count -> run.withSubThreads(count).speedUp(lab));
  }

  private static Claim published(String statement, double speedUp) {
    return Claim.within(
        statement, "1.9x to 2.9x", new Range(speedUp, speedUp, Figures::ratio), 1.9, 2.9);
  }
}
