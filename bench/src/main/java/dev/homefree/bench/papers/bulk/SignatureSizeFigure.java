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
import java.util.stream.IntStream;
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
    Range smallest =
        Range.ofFractions(List.of(Series.of("smallest", curves, curve -> curve.values().get(0))));
    Range largest = Range.ofFractions(List.of(Series.of("largest", curves, Series::last)));
    return new Findings(
        List.of(
            new Claim(
                "Larger signatures squash less by aliasing",
                "less",
                "from " + Figures.percent(smallest.max()) + " to " + Figures.percent(largest.max()),
                curves.stream().allMatch(SignatureSizeFigure::falls))),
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
            lab.result(new ChunkRun(application, size, cores))
                .perAttempt(ChunkEvent.ALIASED_SQUASH));
  }

  /** Whether no step rises, and some step falls. */
  private static boolean falls(Series curve) {
    List<Double> values = curve.values();
    return curve.last() < values.get(0)
        && IntStream.range(1, values.size())
            .allMatch(step -> values.get(step) <= values.get(step - 1));
  }
}
