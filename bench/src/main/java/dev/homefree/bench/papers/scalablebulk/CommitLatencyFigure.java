package dev.homefree.bench.papers.scalablebulk;

import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.chunks.ChunkRun;
import dev.homefree.bench.papers.chunks.Judge;
import dev.homefree.bench.papers.chunks.Synthetic;
import dev.homefree.bench.papers.chunks.Variant;
import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.ChunkPolicy;
import java.util.List;

/** Group formation against the two central protocols, as the machine grows. */
final class CommitLatencyFigure implements Figure {
  private static final Variant GROUPS = Variant.of("ScalableBulk", ChunkPolicy.scalableBulk());

  /** Without private data, so that all three commit the same lines. */
  private static final Variant ARBITER =
      Variant.of("BulkSC arbiter", ChunkPolicy.bulkSc().privateData(false));

  private static final Variant TOKEN = Variant.of("TCC token", ChunkPolicy.tcc());
  private static final List<Variant> VARIANTS = List.of(GROUPS, ARBITER, TOKEN);

  @Override
  public String number() {
    return "latency";
  }

  @Override
  public String title() {
    return "commit latency by cores";
  }

  @Override
  public Findings reproduce(Lab lab) {
    List<Integer> cores = lab.scale().pick(List.of(8, 16, 32, 64), List.of(2, 4));
    Series groups = curve(lab, GROUPS, cores, ChunkEvent.COMMIT_LATENCY);
    Series arbiter = curve(lab, ARBITER, cores, ChunkEvent.COMMIT_LATENCY);
    return new Findings(
        List.of(
            Judge.near(
                "ScalableBulk's latency, 64 cores over 32",
                91.0 / 74,
                lastStep(groups),
                Figures::ratio),
            Judge.near(
                "The arbiter's, 64 cores over 32", 2_954.0 / 98, lastStep(arbiter), Figures::ratio),
            Judge.near(
                "The arbiter's over ScalableBulk's, 32 cores",
                98.0 / 74,
                lastButOne(arbiter) / lastButOne(groups),
                Figures::ratio),
            Judge.near(
                "The same at 64 cores",
                2_954.0 / 91,
                arbiter.last() / groups.last(),
                Figures::ratio)),
        List.of(
            chart(
                lab,
                "Commit latency",
                "Cycles from request to grant",
                cores,
                ChunkEvent.COMMIT_LATENCY),
            chart(
                lab, "Stalls", "Cycles that a core waits per commit", cores, ChunkEvent.STALL_TIME),
            chart(lab, "Traffic", "Messages per commit", cores, ChunkEvent.MESSAGE)));
  }

  private static double lastButOne(Series curve) {
    return curve.values().get(curve.values().size() - 2);
  }

  private static double lastStep(Series curve) {
    return curve.last() / lastButOne(curve);
  }

  private static Chart chart(
      Lab lab, String title, String unit, List<Integer> cores, ChunkEvent event) {
    return Chart.lines(
        title,
        "Cores",
        cores.stream().map(String::valueOf).toList(),
        unit,
        VARIANTS.stream().map(each -> curve(lab, each, cores, event)).toList());
  }

  private static Series curve(Lab lab, Variant variant, List<Integer> cores, ChunkEvent event) {
    return lab.series(
        variant.name(),
        cores,
        count ->
            lab.result(new ChunkRun(Synthetic.SCALABLE_BULK, variant, count)).perCommit(event));
  }
}
