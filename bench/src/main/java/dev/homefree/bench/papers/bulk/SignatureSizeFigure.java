package dev.homefree.bench.papers.bulk;

import dev.homefree.bench.Names;
import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.papers.chunks.Application;
import dev.homefree.bench.papers.chunks.ChunkRun;
import dev.homefree.bench.papers.chunks.Variant;
import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.picture.Chart;
import dev.homefree.bench.report.picture.Series;
import dev.homefree.machine.ChunkEvent;
import dev.homefree.machine.ChunkPolicy;
import java.util.List;
import java.util.stream.Stream;

/** Squashes that exact sets would have spared, for two equal fields of unpermuted address bits. */
final class SignatureSizeFigure implements Figure {
  private static final List<Variant> SIZES =
      Stream.of(4, 6, 8, 10, 12).map(SignatureSizeFigure::withFieldsOf).toList();

  @Override
  public String number() {
    return "size";
  }

  @Override
  public String title() {
    return "aliasing by signature size";
  }

  @Override
  public Findings reproduce(Lab lab) {
    List<Variant> sizes = lab.scale().pick(SIZES, SIZES.subList(0, 2));
    List<Series> curves =
        Stream.of(Application.RBTREE, Application.VACATION)
            .map(each -> aliasing(lab, each, sizes))
            .toList();
    Series spared = Series.of("spared", curves, curve -> curve.first() - curve.last());
    return new Findings(
        List.of(
            Claim.of(
                "Larger signatures squash less by aliasing",
                "less",
                Range.ofFractions(spared),
                spared.min() > 0,
                curves.stream()
                    .allMatch(curve -> curve.last() < (1 - Claim.NEARLY_ALL) * curve.first()))),
        () ->
            List.of(
                Chart.lines(
                    "Aliasing",
                    "Bits in a signature",
                    sizes.stream().map(Variant::name).toList(),
                    "Fraction of attempts squashed by an alias",
                    curves)));
  }

  private static Variant withFieldsOf(int bits) {
    return Variant.of(
        Figures.count(2L << bits), ChunkPolicy.bulk().signature(List.of(bits, bits), List.of()));
  }

  private static Series aliasing(Lab lab, Application application, List<Variant> sizes) {
    int cores = lab.scale().pick(8, 2);
    return lab.series(
        Names.of(application),
        sizes,
        size ->
            lab.result(new ChunkRun(application, size, cores, Bulk.PROFILE))
                .perAttempt(ChunkEvent.ALIASED_SQUASH));
  }
}
