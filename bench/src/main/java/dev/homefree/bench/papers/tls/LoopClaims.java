package dev.homefree.bench.papers.tls;

import dev.homefree.bench.papers.Claim;
import dev.homefree.bench.papers.Range;
import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.picture.Series;
import java.util.List;

/** The kinds of claim that the papers on speculative loops make. */
public final class LoopClaims {
  private LoopClaims() {}

  /** Holds if every gain is more than what counts as none. */
  public static Claim gains(String statement, Series gains) {
    Range range = Range.ofRatios(List.of(gains));
    return new Claim(statement, "a gain", range.toString(), range.min() > Claim.SAME);
  }

  /** A mean over other programs than ours is judged as loosely as a peak. */
  public static Claim meanRatio(String statement, double published, double measured) {
    return new Claim(
        statement,
        Figures.significant(published) + "x",
        Figures.ratio(measured),
        isNear(published, measured));
  }

  public static Claim meanSaving(String statement, double published, double measured) {
    return new Claim(statement, percent(published), percent(measured), isNear(published, measured));
  }

  private static boolean isNear(double published, double measured) {
    return published / Claim.ROUGHLY <= measured && measured <= published * Claim.ROUGHLY;
  }

  private static String percent(double fraction) {
    return Figures.rounded(100 * fraction, 0) + "%";
  }
}
