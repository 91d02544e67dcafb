package dev.homefree.bench.papers.bulkcommit;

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
import java.util.List;

/**
 * IntelliCommit asks its modules all at once, where ScalableBulk visits them in turn. Both have
 * exact sets: with signatures, wide groups collide by aliasing, and retries swamp the cost of
 * grouping.
 */
final class GroupSizeFigure implements Figure {
  private static final Variant SERIAL =
      Variant.of("ScalableBulk", ChunkPolicy.scalableBulk().exactSets(true));
  private static final Variant PARALLEL =
      Variant.of("BulkCommit", ChunkPolicy.bulkCommit().exactSets(true));

  @Override
  public String number() {
    return "grouping";
  }

  @Override
  public String title() {
    return "commit latency by group size";
  }

  @Override
  public Findings reproduce(Lab lab) {
    List<Integer> sizes = lab.scale().pick(List.of(2, 4, 8, 16), List.of(2, 4));
    Series serial = latency(lab, SERIAL, sizes);
    Series parallel = latency(lab, PARALLEL, sizes);
    Series gains =
        lab.series(
            "BulkCommit", sizes, size -> run(lab, SERIAL, size).timeOver(run(lab, PARALLEL, size)));
    List<String> labels = sizes.stream().map(String::valueOf).toList();
    return new Findings(
        List.of(
            Claim.same(
                    "BulkCommit's latency ignores group size",
                    Range.ofRatios(
                        Series.of("growth", parallel.values(), each -> each / parallel.min())))
                .central(),
            Claim.exceeds(
                "ScalableBulk's grows with it",
                "grows",
                Range.ratio(serial.last() / serial.first())),
            Claim.exceeds("BulkCommit runs faster at every size", "faster", Range.ofRatios(gains))),
        () ->
            List.of(
                Chart.lines(
                    "Commit latency",
                    "Modules in a group",
                    labels,
                    "Cycles from request to grant",
                    List.of(serial, parallel)),
                Chart.bars(
                    "Gain",
                    "Modules in a group",
                    labels,
                    "Speed-up over ScalableBulk",
                    List.of(gains))));
  }

  private static Series latency(Lab lab, Variant variant, List<Integer> sizes) {
    return lab.series(
        variant.name(),
        sizes,
        size -> run(lab, variant, size).perCommit(ChunkEvent.COMMIT_LATENCY));
  }

  private static Outcome run(Lab lab, Variant variant, int modules) {
    return lab.result(
        new ChunkRun(
            Synthetic.SCALABLE_BULK.withModules(modules),
            variant,
            lab.scale().pick(64, 4),
            BulkCommit.PROFILE));
  }
}
