package dev.homefree.bench.papers.bulksc;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.chunks.ChunkRun;
import dev.homefree.bench.papers.chunks.Judge;
import dev.homefree.bench.papers.chunks.Outcome;
import dev.homefree.bench.papers.chunks.Synthetic;
import dev.homefree.bench.papers.chunks.Variant;
import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.ChunkPolicy;
import java.util.List;

/** Chunks, with and without private data, against the same accesses left unordered. */
final class ConsistencyCostFigure implements Figure {
  /** 14% of chunks write 12 shared lines, which is about the paper's mean of 1.62. */
  private static final Synthetic SPLASH = new Synthetic(1_000, 29, 13, 12, 0.14, 2, 2);

  private static final Variant BASE = Variant.of("base", ChunkPolicy.bulkSc().privateData(false));
  private static final Variant PRIVATE = Variant.of("private data", ChunkPolicy.bulkSc());
  private static final Variant EXACT =
      Variant.of("private data, exact sets", ChunkPolicy.bulkSc().exactSets(true));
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
            Judge.same(
                "Chunks are as fast as unordered accesses",
                new Series("run time", List.of(optimised.timeOver(unordered)))),
            Claim.within(
                "Private data gains",
                "1.03x to 1.11x",
                new Range(gain, gain, Figures::ratio),
                1.03,
                1.11),
            Judge.near(
                "With it, commits that have an empty W",
                0.86,
                optimised.perCommit(ChunkEvent.EMPTY_WRITE_SET),
                Figures::percent),
            Judge.near(
                "And commits that need R",
                0.05,
                optimised.perCommit(ChunkEvent.READ_SIGNATURE),
                Figures::percent)),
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
    return lab.result(new ChunkRun(SPLASH, variant, lab.scale().pick(8, 2)));
  }
}
