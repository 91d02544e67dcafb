package dev.homefree.bench.report;

import java.util.Locale;

/** Numbers for people to read, the same in every locale. */
public final class Figures {
  private Figures() {}

  /** Whole, with thousands separated, unless it is too small for that. */
  public static String rate(double perSecond) {
    return String.format(Locale.ROOT, perSecond < 100 ? "%.2f" : "%,.0f", perSecond);
  }

  public static String percent(double fraction) {
    return decimal(100 * fraction) + "%";
  }

  public static String ratio(double ratio) {
    return decimal(ratio) + "x";
  }

  public static String decimal(double value) {
    return String.format(Locale.ROOT, "%.2f", value);
  }
}
