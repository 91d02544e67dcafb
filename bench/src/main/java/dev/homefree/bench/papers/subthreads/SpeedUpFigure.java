package dev.homefree.bench.papers.subthreads;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.tls.Comparison;
import dev.homefree.bench.papers.tls.Design;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.LoopBuilder;
import dev.homefree.machine.LoopBuilder.Detector;
import dev.homefree.machine.LoopBuilder.Separation;
import java.util.List;
import java.util.function.UnaryOperator;

/** What it is worth to rewind only as far as the offending load. */
final class SpeedUpFigure implements Figure {
  private static final DependentThreads THREADS = new DependentThreads(DependentThreads.STEPS / 4);

  // The table stands in for the paper's shared cache: both forward uncommitted stores.
  private static final List<Design> FORWARDING =
      designs(loop -> loop.detector(Detector.TABLE).separation(Separation.SINGLE_TASK));
  private static final List<Design> NOT_FORWARDING =
      designs(loop -> loop.detector(Detector.COHERENCE).ownershipBufferLines(128));

  private static List<Design> designs(UnaryOperator<LoopBuilder> detector) {
    return SubThreads.COUNTS.stream()
        .map(
            count ->
                new Design(
                    count + " sub-threads",
                    loop ->
                        detector
                            .apply(loop)
                            .epochSize(DependentThreads.STEPS)
                            .subThreads(count)
                            .victimCacheLines(OrdersRun.VICTIM_LINES)))
        .toList();
  }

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
    var loops =
        new Comparison(
            lab,
            SubThreads.PROFILE,
            List.of(THREADS),
            DependentThreads.STEPS * lab.length(100, 6),
            4);
    Series forwarding = Series.of("forwarding", FORWARDING, loops::meanSpeedUp);
    Series committed = Series.of("no forwarding", NOT_FORWARDING, loops::meanSpeedUp);
    return new Findings(
        List.of(
            Claim.noGain("All-or-nothing TLS gains nothing", Range.ratio(forwarding.first()))
                .central(),
            published("8 sub-threads, forwarding stores", forwarding.last()).central(),
            published("8 sub-threads, not forwarding", committed.last()),
            Claim.near(
                    "Cycles in a thread",
                    DependentThreads.CYCLES,
                    Range.number(DependentThreads.STEPS * loops.cyclesPerIteration(THREADS)))
                .calibration()),
        () ->
            List.of(
                Chart.lines(
                        "Dependent threads on four cores",
                        SubThreads.COUNT_AXIS,
                        SubThreads.COUNT_LABELS,
                        SubThreads.SPEED_UP_AXIS,
                        List.of(forwarding, committed))
                    .beside("least", 1.9)
                    .beside("most", 2.9),
                loops
                    .on(
                        new DependentThreads(2),
                        new DependentThreads(4),
                        THREADS,
                        new DependentThreads(16))
                    .speedUpChart(FORWARDING)));
  }

  private static Claim published(String statement, double speedUp) {
    return Claim.within(statement, "1.9x to 2.9x", Range.ratio(speedUp), 1.9, 2.9);
  }
}
