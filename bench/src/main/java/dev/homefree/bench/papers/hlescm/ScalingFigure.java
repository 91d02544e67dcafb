package dev.homefree.bench.papers.hlescm;

import static dev.homefree.bench.run.scheme.LockKind.MCS;
import static dev.homefree.bench.run.scheme.LockKind.TTAS;
import static dev.homefree.machine.Scheme.HLE;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A small tree on more and more threads, against one thread with no lock. */
final class ScalingFigure implements Figure {

  private static final int KEYS = 128;

  @Override
  public String number() {
    return "5.1";
  }

  @Override
  public String title() {
    return "scaling with 128 keys and 20% updates";
  }

  @Override
  public Findings reproduce(Lab lab) {

    var assisted = new ArrayList<Series>();
    var gaps = new ArrayList<Double>();
    for (Scheme scheme : Thesis.ASSISTED) {
      Series ttas = curve(lab, scheme, TTAS);
      Series mcs = curve(lab, scheme, MCS);
      assisted.addAll(List.of(ttas, mcs));
      gaps.add(mcs.last() / ttas.last());
    }
    Range steps = Range.ofRatios(assisted.stream().map(ScalingFigure::gainPerStep).toList());
    return new Findings(
        List.of(
            Claim.exceeds("The assisted schemes scale to 8 threads", "each doubling gains", steps),
            Claim.same(
                "With them, MCS is as fast as TTAS", Range.ofRatios(new Series("gaps", gaps)))),
        () -> Thesis.LOCKS.stream().map(lock -> chart(lab, lock)).toList());
  }

  private static List<Integer> threads(Lab lab) {
    return lab.scale().pick(List.of(1, 2, 4, 8), List.of(1, 4));
  }

  private static Chart chart(Lab lab, LockKind lock) {
    List<Series> curves =
        Stream.concat(Thesis.ASSISTED.stream(), Stream.of(HLE, STANDARD))
            .map(scheme -> curve(lab, scheme, lock))
            .toList();
    return Chart.lines(
        "Scaling on " + lock,
        "Threads",
        Thesis.labels(threads(lab)),
        "Speed-up over one thread, no lock",
        curves);
  }

  private static Series curve(Lab lab, Scheme scheme, LockKind lock) {
    double alone = lab.result(TreeRun.unlocked(KEYS, Thesis.MODERATE_UPDATES)).whole().throughput();
    return lab.series(
        Names.of(scheme),
        threads(lab),
        count ->
            lab.result(TreeRun.of(scheme, lock, count, KEYS, Thesis.MODERATE_UPDATES))
                    .whole()
                    .throughput()
                / alone);
  }

  private static Series gainPerStep(Series curve) {
    List<Double> values = curve.values();
    return Series.of(
        curve.name(),
        IntStream.range(1, values.size()).boxed().toList(),
        step -> values.get(step) / values.get(step - 1));
  }
}
