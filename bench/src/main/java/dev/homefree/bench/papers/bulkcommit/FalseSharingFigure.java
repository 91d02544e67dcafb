package dev.homefree.bench.papers.bulkcommit;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.chunks.ChunkRun;
import dev.homefree.bench.papers.chunks.Outcome;
import dev.homefree.bench.papers.chunks.Variant;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.ChunkPolicy;
import java.util.List;

/** Chunks that only write different words of the same lines, with and without IntelliSquash. */
final class FalseSharingFigure implements Figure {
  private static final Variant MERGING = Variant.of("IntelliSquash", ChunkPolicy.bulkCommit());
  private static final Variant SQUASHING =
      Variant.of("without it", ChunkPolicy.bulkCommit().mergeWrites(false));

  @Override
  public String number() {
    return "squash";
  }

  @Override
  public String title() {
    return "write-only conflicts";
  }

  @Override
  public Findings reproduce(Lab lab) {
    List<Integer> lines = lab.scale().pick(List.of(1, 4, 16, 64), List.of(1));
    Series merging = squashes(lab, MERGING, lines);
    Series squashing = squashes(lab, SQUASHING, lines);
    Series gains =
        lab.series(
            MERGING.name(),
            lines,
            count -> run(lab, SQUASHING, count).timeOver(run(lab, MERGING, count)));
    List<String> labels = lines.stream().map(String::valueOf).toList();
    return new Findings(
        List.of(
            Claim.of(
                    "IntelliSquash leaves no write-only squash",
                    "none",
                    Range.ofFractions(merging),
                    merging.max() < squashing.max(),
                    merging.max() == 0)
                .central(),
            Claim.exceeds("That makes false sharing faster", "faster", Range.ofRatios(gains))),
        () ->
            List.of(
                Chart.lines(
                    "Squashes",
                    "Shared lines",
                    labels,
                    "Fraction of attempts",
                    List.of(squashing, merging)),
                Chart.bars(
                    "Gain",
                    "Shared lines",
                    labels,
                    "Speed-up from IntelliSquash",
                    List.of(gains))));
  }

  private static Series squashes(Lab lab, Variant variant, List<Integer> lines) {
    return lab.series(
        variant.name(), lines, count -> run(lab, variant, count).perAttempt(ChunkEvent.SQUASH));
  }

  private static Outcome run(Lab lab, Variant variant, int lines) {
    return lab.result(
        new ChunkRun(new BlindWrites(lines), variant, BlindWrites.CORES, BulkCommit.PROFILE));
  }
}
