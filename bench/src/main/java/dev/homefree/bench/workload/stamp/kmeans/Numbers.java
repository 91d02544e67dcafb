package dev.homefree.bench.workload.stamp.kmeans;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.input.Line;
import dev.homefree.bench.input.Lines;
import dev.homefree.bench.input.TextInput;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The numbers of one file, which may have decimal points or decimal commas, but not both. */
final class Numbers {
  /** Leaves room to add up squares. */
  private static final double MAX_MAGNITUDE = 1e100;

  private static final Pattern PERHAPS_THOUSANDS =
      Pattern.compile("[+\\-\\u2212]?[1-9][0-9]{0,2},[0-9]{3}");

  /** How R, pandas, Weka, databases and spreadsheets write that there is no value. */
  private static final Pattern MISSING =
      Pattern.compile("(?i)|na|n/a|nan|null|none|<na>|\\?|-|\\.|\\\\n|#.*[!?]|#n/a");

  private final Lines lines;
  private boolean sawPoint;
  private boolean sawComma;
  private boolean commaIsDecimal;
  private @Nullable UsageException ambiguity;

  Numbers(Lines lines) {
    this.lines = lines;
  }

  static boolean isMissing(String cell) {
    return MISSING.matcher(cell).matches();
  }

  static boolean isText(String cell) {
    return !Line.isNumber(cell) && !isMissing(cell);
  }

  static boolean isWhole(String cell) {
    return Line.isNumber(cell) && parse(cell) % 1 == 0;
  }

  /** Takes a cell that {@linkplain Line#isNumber is a number}. */
  static double parse(String cell) {
    return Double.parseDouble(cell.replace(',', '.').replace('−', '-'));
  }

  double coordinate(Line line, int column, String cell) {
    if (!Line.isNumber(cell)) {
      throw lines.error(
          line,
          "column "
              + (column + 1)
              + (isMissing(cell) ? " has a missing value, " : " must be a number, not ")
              + TextInput.quote(cell));
    }
    noteDecimalMark(line, cell);
    double value = parse(cell);
    if (Math.abs(value) > MAX_MAGNITUDE) {
      throw lines.error(
          line,
          "column " + (column + 1) + " must be from -1e100 to 1e100, not " + TextInput.quote(cell));
    }
    return value;
  }

  /** Refuses a file whose every comma might as well separate thousands. */
  void refuseAmbiguity() {
    if (ambiguity != null && !commaIsDecimal) {
      throw ambiguity;
    }
  }

  private void noteDecimalMark(Line line, String cell) {
    sawPoint |= cell.contains(".");
    if (cell.contains(",")) {
      if (!sawComma) {
        ambiguity =
            lines.error(
                line,
                "the comma in "
                    + TextInput.quote(cell)
                    + " may mark decimals or thousands: write a point, or leave it out");
      }
      sawComma = true;
      commaIsDecimal = commaIsDecimal || !PERHAPS_THOUSANDS.matcher(cell).matches();
    }
    if (sawPoint && sawComma) {
      throw lines.error(
          line,
          "numbers have both points and commas, as of "
              + TextInput.quote(cell)
              + ": use one decimal mark and no thousands separator");
    }
  }
}
