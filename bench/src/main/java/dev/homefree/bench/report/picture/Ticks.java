package dev.homefree.bench.report.picture;

import java.math.BigDecimal;
import java.util.List;

/** Round numbers along an axis from zero: {@code count} steps of 1, 2 or 5 times a power of ten. */
record Ticks(BigDecimal step, int count) {
  private static final int MAX_STEPS = 6;
  private static final BigDecimal THOUSAND = BigDecimal.valueOf(1_000);
  private static final BigDecimal MILLION = BigDecimal.valueOf(1_000_000);

  static Ticks upTo(double max) {
    double top = max > 0 ? max : 1;
    for (int power = (int) Math.floor(StrictMath.log10(top)) - 1; ; power++) {
      for (int digit : List.of(1, 2, 5)) {
        BigDecimal step = BigDecimal.valueOf(digit).scaleByPowerOfTen(power);
        int count = (int) Math.ceil(top / step.doubleValue());
        if (count <= MAX_STEPS) {
          return new Ticks(step, count);
        }
      }
    }
  }

  double value(int tick) {
    return step.doubleValue() * tick;
  }

  /** How far along the axis {@code value} lies, from 0 to 1. */
  double share(double value) {
    return value / value(count);
  }

  String label(int tick) {
    BigDecimal value = step.multiply(BigDecimal.valueOf(tick));
    if (value.compareTo(MILLION) >= 0) {
      return plain(value.movePointLeft(6)) + "M";
    }
    return tick > 0 && step.compareTo(THOUSAND) >= 0
        ? plain(value.movePointLeft(3)) + "k"
        : plain(value);
  }

  private static String plain(BigDecimal value) {
    return value.stripTrailingZeros().toPlainString();
  }
}
