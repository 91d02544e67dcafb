package dev.homefree.bench.papers.bulksc;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.chunks.Outcome;
import dev.homefree.bench.papers.chunks.Variant;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.ChunkPolicy;
import java.util.List;

/** Chunks, with and without private data, against the same accesses left unordered. */
final class ConsistencyCostFigure implements Figure {
  private static final ChunkPolicy POLICY = ChunkPolicy.bulkSc().chunkAccesses(StreamRun.ACCESSES);
  private static final Variant BASE = Variant.of("base", POLICY.privateData(false));
  private static final Variant PRIVATE = Variant.of("private data", POLICY);
  private static final Variant EXACT =
      Variant.of("private data, exact sets", POLICY.exactSets(true));
  private static final List<Variant> VARIANTS = List.of(BASE, PRIVATE, EXACT);

  @Override
  public String number() {
    return "cost";
  }

  @Override
  public String title() {
    return "the price of sequential consistency";
  }

  @Override
  public Findings reproduce(Lab lab) {
    Outcome unordered = run(lab, Variant.UNORDERED);
    Series times = lab.series("run time", VARIANTS, each -> run(lab, each).timeOver(unordered));
    Outcome optimised = run(lab, PRIVATE);
    double gain = run(lab, BASE).timeOver(optimised);
    List<String> names = VARIANTS.stream().map(Variant::name).toList();
    return new Findings(
        List.of(
            Claim.same(
                    "Chunks are as fast as unordered accesses",
                    Range.ratio(optimised.timeOver(unordered)))
                .central(),
            Claim.exceeds(
                    "And faster than a core that stalls for its stores",
                    "faster",
                    Range.ratio(
                        lab.result(new StreamRun(Variant.UNORDERED, false)).timeOver(optimised)))
                .central(),
            Claim.within("Private data gains", "1.03x to 1.11x", Range.ratio(gain), 1.03, 1.11),
            Claim.near(
                    "With it, commits that have an empty W",
                    0.86,
                    Range.fraction(optimised.perCommit(ChunkEvent.EMPTY_WRITE_SET)))
                .calibration(),
            Claim.near(
                "And commits that need R",
                0.05,
                Range.fraction(optimised.perCommit(ChunkEvent.READ_SIGNATURE)))),
        () ->
            List.of(
                Chart.bars(
                    "Run time", "Design", names, "Over that of unordered accesses", List.of(times)),
                Chart.bars(
                    "What the arbiter sees",
                    "Design",
                    names,
                    "Per commit",
                    List.of(
                        perCommit(lab, "empty Ws", ChunkEvent.EMPTY_WRITE_SET),
                        perCommit(lab, "Rs fetched", ChunkEvent.READ_SIGNATURE),
                        perCommit(lab, "squashes", ChunkEvent.SQUASH)))));
  }

  private static Series perCommit(Lab lab, String name, ChunkEvent event) {
    return lab.series(name, VARIANTS, each -> run(lab, each).perCommit(event));
  }

  private static Outcome run(Lab lab, Variant variant) {
    return lab.result(new StreamRun(variant, true));
  }
}
