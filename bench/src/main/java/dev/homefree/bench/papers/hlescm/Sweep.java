package dev.homefree.bench.papers.hlescm;

import dev.homefree.bench.Names;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.bench.run.SectionCounts;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.machine.Scheme;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** Curves over tree sizes, at 8 threads and one share of updates. */
record Sweep(Lab lab, List<Integer> sizes, int updates) {
  static Sweep ofEverySize(Lab lab, int updates) {
    return new Sweep(
        lab,
        lab.scale()
            .pick(
                List.of(2, 8, 32, 128, 512, 2_048, 8_192, 32_768, 131_072, 524_288),
                List.of(8, 512)),
        updates);
  }

  static Sweep ofEveryOtherSize(Lab lab, int updates) {
    return new Sweep(
        lab, lab.scale().pick(List.of(2, 32, 512, 8_192, 131_072), List.of(8)), updates);
  }

  Sweep only(Predicate<Integer> size) {
    return new Sweep(lab, sizes.stream().filter(size).toList(), updates);
  }

  Series nonSpeculative(Scheme scheme, LockKind lock) {
    return curve(scheme, lock, SectionCounts::nonSpeculativeFraction);
  }

  Series speculative(Scheme scheme, LockKind lock) {
    return curve(scheme, lock, counts -> 1 - counts.nonSpeculativeFraction());
  }

  Series attempts(Scheme scheme, LockKind lock) {
    return curve(scheme, lock, SectionCounts::attemptsPerSection);
  }

  Series speedUp(Scheme scheme, Scheme baseline, LockKind lock) {
    return lab.series(
        name(scheme, lock),
        sizes,
        size -> run(scheme, lock, size).throughput() / run(baseline, lock, size).throughput());
  }

  Chart chart(String title, String valueLabel, List<Series> series) {
    return Chart.lines(
        title + ", " + updates + "% updates",
        "Keys in the tree",
        Thesis.labels(sizes),
        valueLabel,
        series);
  }

  static String name(Scheme scheme, LockKind lock) {
    return Names.of(scheme) + "/" + Names.of(lock);
  }

  private Series curve(Scheme scheme, LockKind lock, ToDoubleFunction<SectionCounts> metric) {
    return lab.series(
        name(scheme, lock), sizes, size -> metric.applyAsDouble(run(scheme, lock, size).counts()));
  }

  private TreeRun.Stretch run(Scheme scheme, LockKind lock, int size) {
    return lab.result(TreeRun.of(scheme, lock, Thesis.THREADS, size, updates)).whole();
  }
}
