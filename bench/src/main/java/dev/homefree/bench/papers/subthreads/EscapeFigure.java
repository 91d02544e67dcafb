package dev.homefree.bench.papers.subthreads;

import dev.homefree.bench.Names;
import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.bench.workload.loops.orders.Allocation;
import dev.homefree.machine.LoopBuilder.Detector;
import java.util.List;

/** What it is worth to take the allocator's early dependence out of the speculation. */
final class EscapeFigure implements Figure {
  @Override
  public String number() {
    return "escape";
  }

  @Override
  public String title() {
    return "an allocator inside and outside the speculation";
  }

  @Override
  public Findings reproduce(Lab lab) {
    Series gains =
        lab.series("gain", List.of(Detector.TABLE, Detector.COHERENCE), each -> gain(lab, each));
    return new Findings(
        List.of(Claim.gains("Escaping the allocator pays", Range.ofRatios(gains))),
        () ->
            List.of(
                chart(lab, "Forwarding stores", Detector.TABLE),
                chart(lab, "Not forwarding", Detector.COHERENCE)));
  }

  private static double gain(Lab lab, Detector detector) {
    OrdersRun escaped = OrdersRun.FULL.withDetector(detector);
    return escaped.speedUp(lab) / escaped.withAllocation(Allocation.TRACKED).speedUp(lab);
  }

  private static Chart chart(Lab lab, String title, Detector detector) {
    return Chart.lines(
        title,
        SubThreads.COUNT_AXIS,
        SubThreads.COUNT_LABELS,
        SubThreads.SPEED_UP_AXIS,
        List.of(
            speedUps(lab, detector, Allocation.ESCAPED),
            speedUps(lab, detector, Allocation.TRACKED)));
  }

  private static Series speedUps(Lab lab, Detector detector, Allocation allocation) {
    OrdersRun run = OrdersRun.FULL.withDetector(detector).withAllocation(allocation);
    return lab.series(
        Names.of(allocation), SubThreads.COUNTS, count -> run.withSubThreads(count).speedUp(lab));
  }
}
