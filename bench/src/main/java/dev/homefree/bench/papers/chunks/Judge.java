package dev.homefree.bench.papers.chunks;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.picture.Series;
import java.util.List;
import java.util.function.DoubleFunction;

/** Claims about one measured number. */
public final class Judge {
  private Judge() {}

  /** A published mean is met within the factor that "up to" allows. */
  public static Claim near(
      String statement, double published, double measured, DoubleFunction<String> unit) {
    return Claim.within(
        statement,
        unit.apply(published),
        new Range(measured, measured, unit),
        published / Claim.ROUGHLY,
        published * Claim.ROUGHLY);
  }

  /** "No gap", in either direction. */
  public static Claim same(String statement, Series ratios) {
    return Claim.within(
        statement, "about 1x", Range.ofRatios(List.of(ratios)), 1 / Claim.SAME, Claim.SAME);
  }

  /** A gap, where the paper gives no figure for it. */
  public static Claim exceeds(String statement, String published, double ratio) {
    return new Claim(statement, published, Figures.ratio(ratio), ratio > Claim.SAME);
  }
}
