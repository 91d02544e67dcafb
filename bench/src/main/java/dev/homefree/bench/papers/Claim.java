package dev.homefree.bench.papers;

import dev.homefree.bench.report.Figures;

/** Something that a paper says, with its figure for it, ours, and the verdict. */
public record Claim(String statement, String published, String measured, boolean holds) {
  // What the papers' words are taken to mean, the same for every claim.

  /** "Nearly all" is at least this share. */
  public static final double NEARLY_ALL = 0.9;

  /** "No gain" and "no gap" allow this factor. */
  public static final double SAME = 1.1;

  /** "Up to x" wants the peak within this factor of x. */
  public static final double ROUGHLY = 1.5;

  /** Holds if every value of {@code measured} lies from {@code low} to {@code high}. */
  public static Claim within(
      String statement, String published, Range measured, double low, double high) {
    return new Claim(
        statement, published, measured.toString(), low <= measured.min() && measured.max() <= high);
  }

  public static Claim nearlyAll(String statement, Range fractions) {
    return within(statement, "nearly all", fractions, NEARLY_ALL, 1);
  }

  public static Claim noGain(String statement, Range speedUps) {
    return within(statement, "about 1x", speedUps, 0, SAME);
  }

  public static Claim upTo(String statement, double peak, Range speedUps) {
    boolean near = peak / ROUGHLY <= speedUps.max() && speedUps.max() <= peak * ROUGHLY;
    return new Claim(
        statement,
        "up to " + Figures.significant(peak) + "x",
        "up to " + Figures.ratio(speedUps.max()),
        near);
  }
}
