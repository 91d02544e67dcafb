package dev.homefree.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers for people to read, the same in every locale. */
public final class Figures {
  private Figures() {}

  /** Whole, with thousands separated, unless it is too small for that. */
  public static String rate(double perSecond) {
    return String.format(Locale.ROOT, perSecond < 100 ? "%.2f" : "%,.0f", perSecond);
  }

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** Rounds the exact binary value, which every JDK does alike. */
  public static BigDecimal rounded(double value, int places) {
    return new BigDecimal(value).setScale(places, RoundingMode.HALF_UP);
  }

  /** Three significant digits, or all the whole ones. */
  public static String significant(double value) {
    if (value >= 100) {
      return count(Math.round(value));
    }
    return new BigDecimal(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  public static String percent(double fraction) {
    return decimal(100 * fraction) + "%";
  }

  public static String ratio(double ratio) {
    return decimal(ratio) + "x";
  }

  public static String decimal(double value) {
    return Double.isFinite(value) ? rounded(value, 2).toPlainString() : String.valueOf(value);
  }
}
