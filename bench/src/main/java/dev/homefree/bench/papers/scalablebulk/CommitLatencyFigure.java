package dev.homefree.bench.papers.scalablebulk;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.chunks.ChunkRun;
import dev.homefree.bench.papers.chunks.Outcome;
import dev.homefree.bench.papers.chunks.Synthetic;
import dev.homefree.bench.papers.chunks.Variant;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.ChunkPolicy;
import dev.homefree.machine.Profile;
import java.util.List;
import java.util.stream.Stream;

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
    List<Integer> large = lab.scale().pick(List.of(32, 64), List.of(2, 4));
    Series groups = curve(lab, GROUPS, large, ChunkEvent.COMMIT_LATENCY);
    Series arbiter = curve(lab, ARBITER, large, ChunkEvent.COMMIT_LATENCY);
    Outcome largest = run(lab, GROUPS, large.get(1));
    double conflicts =
        largest.perAttempt(ChunkEvent.SQUASH) - largest.perAttempt(ChunkEvent.ALIASED_SQUASH);
    return new Findings(
        List.of(
            Claim.near(
                    "ScalableBulk's latency, 64 cores over 32",
                    91.0 / 74,
                    Range.ratio(groups.last() / groups.first()))
                .central(),
            Claim.near(
                    "The arbiter's, 64 cores over 32",
                    2_954.0 / 98,
                    Range.ratio(arbiter.last() / arbiter.first()))
                .central(),
            Claim.near(
                "The arbiter's over ScalableBulk's, 32 cores",
                98.0 / 74,
                Range.ratio(arbiter.first() / groups.first())),
            Claim.near(
                    "The same at 64 cores",
                    2_954.0 / 91,
                    Range.ratio(arbiter.last() / groups.last()))
                .central(),
            Claim.near("Chunks squashed by a conflict", 0.015, Range.fraction(conflicts))
                .calibration()),
        () -> charts(lab, large, List.of(groups, arbiter)));
  }

  private static List<Chart> charts(Lab lab, List<Integer> large, List<Series> latencies) {
    List<Integer> cores = lab.scale().pick(List.of(8, 16, 32, 64), large);
    List<Series> published =
        List.of(
            new Series("published ScalableBulk", List.of(74.0, 91.0)),
            new Series("published arbiter", List.of(98.0, 2_954.0)));
    return List.of(
        Chart.lines(
            "Commit latency",
            "Cores",
            large.stream().map(String::valueOf).toList(),
            "Cycles from request to grant",
            Stream.concat(latencies.stream(), published.stream()).toList()),
        chart(
            lab,
            "Stalls",
            "Cycles from a chunk's end to its commit's",
            cores,
            ChunkEvent.STALL_TIME),
        chart(lab, "Traffic", "Messages per commit", cores, ChunkEvent.MESSAGE));
  }

  private static Outcome run(Lab lab, Variant variant, int cores) {
    return lab.result(
        new ChunkRun(Synthetic.SCALABLE_BULK, variant, cores, Profile.named("scalablebulk")));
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
    return lab.series(variant.name(), cores, count -> run(lab, variant, count).perCommit(event));
  }
}
