package dev.homefree.bench.workload.stamp.kmeans;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.input.TextInput;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The numbers of one file, which may have decimal points or decimal commas, but not both. */
final class Numbers {
  /** Leaves room to add up squares. */
  private static final double MAX_MAGNITUDE = 1e100;

  private static final Pattern NUMBER =
      Pattern.compile("[+\\-\\u2212]?([0-9]++([.,][0-9]*+)?|[.,][0-9]++)(e[+-]?[0-9]++)?");
  private static final Pattern PERHAPS_THOUSANDS =
      Pattern.compile("[+\\-\\u2212]?[1-9][0-9]{0,2},[0-9]{3}");

  private final TextInput input;
  private boolean sawPoint;
  private boolean sawComma;
  private boolean commaIsDecimal;
  private @Nullable UsageException ambiguity;

  Numbers(TextInput input) {
    this.input = input;
  }

  boolean isNumber(int field) {
    return NUMBER.matcher(input.keyword(field)).matches();
  }

  /** Returns a field that {@linkplain #isNumber is a number}. */
  double parse(int field) {
    return Double.parseDouble(input.keyword(field).replace(',', '.').replace('−', '-'));
  }

  double coordinate(int field) {
    if (!isNumber(field)) {
      throw input.error("coordinate " + field + " must be a number, not " + input.quoted(field));
    }
    noteDecimalMark(field);
    double value = parse(field);
    if (Math.abs(value) > MAX_MAGNITUDE) {
      throw input.error(
          "coordinate " + field + " must be from -1e100 to 1e100, not " + input.quoted(field));
    }
    return value;
  }

  /** Refuses a file whose every comma might as well separate thousands. */
  void refuseAmbiguity() {
    if (ambiguity != null && !commaIsDecimal) {
      throw ambiguity;
    }
  }

  private void noteDecimalMark(int field) {
    String text = input.keyword(field);
    sawPoint |= text.contains(".");
    if (text.contains(",")) {
      if (!sawComma) {
        ambiguity =
            input.error(
                "the comma in "
                    + input.quoted(field)
                    + " may mark decimals or thousands: write a point, or leave it out");
      }
      sawComma = true;
      commaIsDecimal = commaIsDecimal || !PERHAPS_THOUSANDS.matcher(text).matches();
    }
    if (sawPoint && sawComma) {
      throw input.error(
          "numbers have both points and commas, as of "
              + input.quoted(field)
              + ": use one decimal mark and no thousands separator");
    }
  }
}
