package dev.homefree.bench.papers.tcc;

import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.chunks.ChunkRun;
import dev.homefree.bench.papers.chunks.Judge;
import dev.homefree.bench.papers.chunks.Outcome;
import dev.homefree.bench.papers.chunks.Synthetic;
import dev.homefree.bench.papers.chunks.Variant;
import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.ChunkPolicy;
import java.util.List;

/** What a slow arbiter costs transactions of each length, on 8 cores. */
final class ArbitrationFigure implements Figure {
  private static final Variant TCC = Variant.of("tcc", ChunkPolicy.tcc());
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
    // Arbitration is two messages, so these are the nearest to the paper's 0, 5, 20, 75 and 200.
    List<Integer> latencies = lab.scale().pick(List.of(2, 6, 20, 76, 200), List.of(2, 200));
    List<Series> curves = LENGTHS.stream().map(length -> slowDown(lab, length, latencies)).toList();
    Series longest = curves.get(curves.size() - 1);
    return new Findings(
        List.of(
            Judge.exceeds(
                "200 cycles of it slow small transactions", "slower", curves.get(0).last()),
            Judge.same("Large ones hardly notice", longest)),
        List.of(
            Chart.lines(
                "Arbitration latency",
                "Cycles from request to grant, unqueued",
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
    var program = new Synthetic(length, 8, 0, 2, 1, 2, 2);
    return lab.result(new ChunkRun(program, TCC, lab.scale().pick(8, 2), latency / 2));
  }
}
