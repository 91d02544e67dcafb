package dev.homefree.bench.papers;

import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.picture.Series;
import java.util.List;

/** The least and the greatest of some measurements. */
public record Range(double min, double max, Unit unit) {
  /** What is measured, and which value of it means no effect. */
  public enum Unit {
    RATIO,
    FRACTION,
    NUMBER;

    double neutral() {
      return this == RATIO ? 1 : 0;
    }

    /** With no more digits than a paper would give. */
    String quote(double value) {
      return switch (this) {
        case RATIO -> Figures.significant(value) + "x";
        case FRACTION -> Figures.significant(100 * value) + "%";
        case NUMBER -> Figures.significant(value);
      };
    }

    String format(double value) {
      return switch (this) {
        case RATIO -> Figures.ratio(value);
        case FRACTION -> Figures.rounded(100 * value, 1) + "%";
        case NUMBER -> Figures.significant(value);
      };
    }
  }

  public static Range ratio(double value) {
    return new Range(value, value, Unit.RATIO);
  }

  public static Range fraction(double value) {
    return new Range(value, value, Unit.FRACTION);
  }

  public static Range number(double value) {
    return new Range(value, value, Unit.NUMBER);
  }

  public static Range ofNumbers(List<Series> series) {
    return of(series, Unit.NUMBER);
  }

  public static Range ofFractions(List<Series> series) {
    return of(series, Unit.FRACTION);
  }

  public static Range ofFractions(Series series) {
    return ofFractions(List.of(series));
  }

  public static Range ofRatios(List<Series> series) {
    return of(series, Unit.RATIO);
  }

  public static Range ofRatios(Series series) {
    return ofRatios(List.of(series));
  }

  private static Range of(List<Series> series, Unit unit) {
    return new Range(
        series.stream().mapToDouble(Series::min).min().orElseThrow(),
        series.stream().mapToDouble(Series::max).max().orElseThrow(),
        unit);
  }

  public Range peak() {
    return new Range(max, max, unit);
  }

  Range union(Range other) {
    return new Range(Math.min(min, other.min), Math.max(max, other.max), unit);
  }

  boolean isWithin(double low, double high) {
    return low <= min && max <= high;
  }

  @Override
  public String toString() {
    String low = unit.format(min);
    String high = unit.format(max);
    return low.equals(high) ? low : low + " to " + high;
  }
}
