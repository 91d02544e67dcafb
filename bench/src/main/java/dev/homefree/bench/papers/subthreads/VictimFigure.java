package dev.homefree.bench.papers.subthreads;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.picture.Chart;
import java.util.List;

/** What it is worth to keep the speculative lines that a full set evicts. */
final class VictimFigure implements Figure {
  @Override
  public String number() {
    return "victims";
  }

  @Override
  public String title() {
    return "the victim cache";
  }

  @Override
  public Findings reproduce(Lab lab) {
    List<Integer> ways = List.of(2, 4, 8);
    double before = lab.result(bare(2)).suspensionRate();
    double after = lab.result(backed(2)).suspensionRate();
    return new Findings(
        List.of(
            Claim.nearlyAll(
                "A victim cache ends 2-way overflows",
                Range.fraction(before == 0 ? 0 : 1 - after / before))),
        () ->
            List.of(
                Chart.lines(
                    "Eight sub-threads in a 32 KB cache",
                    "Ways",
                    ways.stream().map(String::valueOf).toList(),
                    SubThreads.SPEED_UP_AXIS,
                    List.of(
                        lab.series("victim cache", ways, each -> backed(each).speedUp(lab)),
                        lab.series("no victim cache", ways, each -> bare(each).speedUp(lab))))));
  }

  private static OrdersRun bare(int ways) {
    return OrdersRun.FULL.withCache(ways, 0);
  }

  private static OrdersRun backed(int ways) {
    return OrdersRun.FULL.withCache(ways, OrdersRun.VICTIM_LINES);
  }
}
