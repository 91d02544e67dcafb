package dev.homefree.bench.papers;

import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.picture.Series;
import java.util.List;
import java.util.function.DoubleFunction;

/** The least and the greatest of some measurements, and how to print one. */
public record Range(double min, double max, DoubleFunction<String> unit) {
  public static Range ofNumbers(List<Series> series) {
    return of(series, Figures::decimal);
  }

  public static Range ofFractions(List<Series> series) {
    return of(series, fraction -> Figures.rounded(100 * fraction, 1) + "%");
  }

  public static Range ofRatios(List<Series> series) {
    return of(series, Figures::ratio);
  }

  private static Range of(List<Series> series, DoubleFunction<String> unit) {
    return new Range(
        series.stream().mapToDouble(Series::min).min().orElseThrow(),
        series.stream().mapToDouble(Series::max).max().orElseThrow(),
        unit);
  }

  @Override
  public String toString() {
    String low = unit.apply(min);
    String high = unit.apply(max);
    return low.equals(high) ? low : low + " to " + high;
  }
}
