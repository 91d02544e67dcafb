package dev.homefree.bench.papers.tls;

import dev.homefree.LoopStatistics;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.Profile;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Measures designs against each other. Each series has one value for each of the loops. */
public record Comparison(
    Lab lab, Profile profile, List<? extends Loop> loops, int iterations, int threads) {

  public Comparison on(Loop... chosen) {
    return new Comparison(lab, profile, List.of(chosen), iterations, threads);
  }

  public Comparison withThreads(int count) {
    return new Comparison(lab, profile, loops, iterations, count);
  }

  public Comparison on(Profile other) {
    return new Comparison(lab, other, loops, iterations, threads);
  }

  /** The cycles that an iteration takes when the loop runs sequentially. */
  public double cyclesPerIteration(Loop loop) {
    return (double) result(loop, Design.SEQUENTIAL).cycles() / iterations;
  }

  public Series speedUp(Design design) {
    return gain(design, Design.SEQUENTIAL);
  }

  /** How many times faster {@code design} is than {@code baseline}. */
  public Series gain(Design design, Design baseline) {
    return lab.series(
        design.name(),
        loops,
        loop -> (double) result(loop, baseline).cycles() / result(loop, design).cycles());
  }

  /** The share of the baseline's time that {@code design} saves, averaged over the loops. */
  public double meanSaving(Design design, Design baseline) {
    return gain(design, baseline).values().stream()
        .mapToDouble(gain -> 1 - 1 / gain)
        .average()
        .orElseThrow();
  }

  public double meanSpeedUp(Design design) {
    return speedUp(design).mean();
  }

  public Chart speedUpChart(List<Design> designs) {
    return chart("Speed-up over sequential", designs.stream().map(this::speedUp).toList());
  }

  /** Charts one of the loops' counters, divided by the iterations. */
  public Chart countChart(
      String counted, List<Design> designs, ToDoubleFunction<LoopStatistics> counter) {
    return chart(
        counted + " per iteration",
        designs.stream().map(design -> perIteration(design, counter)).toList());
  }

  public Series perIteration(Design design, ToDoubleFunction<LoopStatistics> counter) {
    return lab.series(
        design.name(),
        loops,
        loop ->
            counter.applyAsDouble(result(loop, design).statistics().orElseThrow()) / iterations);
  }

  /** Charts each design's mean speed-up on more and more threads. */
  public Chart scalingChart(List<Design> designs, List<Integer> counts) {
    return Chart.lines(
        "Scaling",
        "Processors",
        counts.stream().map(String::valueOf).toList(),
        "Mean speed-up over sequential",
        designs.stream()
            .map(
                design ->
                    Series.of(
                        design.name(), counts, count -> withThreads(count).meanSpeedUp(design)))
            .toList());
  }

  private Chart chart(String measure, List<Series> series) {
    return Chart.lines(
        measure + " on " + threads + " processors",
        "Loop",
        loops.stream().map(Loop::label).toList(),
        measure,
        series);
  }

  private LoopRun.Result result(Loop loop, Design design) {
    return lab.result(
        new LoopRun(
            profile, loop, iterations, design, design.equals(Design.SEQUENTIAL) ? 1 : threads));
  }
}
