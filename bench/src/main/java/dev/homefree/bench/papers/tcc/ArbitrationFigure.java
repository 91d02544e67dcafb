package dev.homefree.bench.papers.tcc;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.chunks.Outcome;
import dev.homefree.bench.papers.chunks.Synthetic;
import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.Cost;
import java.util.List;

/** What a slow arbiter costs transactions of each length, on 8 cores. */
final class ArbitrationFigure implements Figure {

  private static final List<Integer> LENGTHS = List.of(100, 1_000, 10_000);

  @Override
  public String number() {
    return "arbitration";
  }

  @Override
  public String title() {
    return "the cost of arbitration latency";
  }

  @Override
  public Findings reproduce(Lab lab) {
    List<Integer> latencies = lab.scale().pick(List.of(0, 5, 20, 75, 200), List.of(0, 200));
    List<Series> curves = LENGTHS.stream().map(length -> slowDown(lab, length, latencies)).toList();
    Series longest = curves.get(curves.size() - 1);
    return new Findings(
        List.of(
            Claim.exceeds(
                    "200 cycles of it slow small transactions",
                    "slower",
                    Range.ratio(curves.get(0).last()))
                .central(),
            Claim.same("Large ones hardly notice", Range.ofRatios(longest))),
        () ->
            List.of(
                Chart.lines(
                    "Arbitration latency",
                    "Cycles to pass the token",
                    latencies.stream().map(String::valueOf).toList(),
                    "Run time over the fastest arbiter's",
                    curves)));
  }

  private static Series slowDown(Lab lab, int length, List<Integer> latencies) {
    Outcome fastest = run(lab, length, latencies.get(0));
    return lab.series(
        Figures.count(length) + " instructions",
        latencies,
        latency -> run(lab, length, latency).timeOver(fastest));
  }

  private static Outcome run(Lab lab, int length, int latency) {
    return lab.result(
        new Tcc.Run(Synthetic.of(length, 8, 2), lab.scale().pick(8, 2), Cost.TOKEN, latency));
  }
}
