package dev.homefree.bench.workload.stamp.kmeans;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.input.TextInput;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Reads rows of an id and coordinates, which may stand under a title and a header. */
final class PointReader {
  private static final Pattern SEMICOLON = Pattern.compile(";");
  private static final Pattern COMMA = Pattern.compile(",");
  private static final Pattern SPACES = Pattern.compile("(?<=[^\\s\\h\\uFEFF\\u200B])[\\s\\h]+");

  /** A comma straight after the id separates; one further on is a decimal comma. */
  private static final Pattern COMMA_AFTER_ID =
      Pattern.compile("[\\s\\h\\uFEFF]*+[^\\s\\h,]*+[\\s\\h]*+,");

  private final TextInput input;
  private final Numbers numbers;
  private final DoubleStream.Builder values = DoubleStream.builder();
  private int valueCount;
  private int dimensions;

  private PointReader(TextInput input) {
    this.input = input;
    this.numbers = new Numbers(input);
  }

  static Points read(Path file) {
    return TextInput.read(file, input -> new PointReader(input).readAll());
  }

  private Points readAll() {
    skipHeadings();
    dimensions = input.fieldCount() - 1;
    if (dimensions > Points.MAX_DIMENSIONS) {
      throw input.error("the row has more than " + Points.MAX_DIMENSIONS + " coordinates");
    }
    do {
      readRow();
    } while (nextRow());
    numbers.refuseAmbiguity();
    return new Points(dimensions, values.build().toArray());
  }

  private boolean nextRow() {
    while (input.nextLine()) {
      String text = input.text();
      if (text.contains(";")) {
        input.splitCells(SEMICOLON);
      } else if (COMMA_AFTER_ID.matcher(text).lookingAt()) {
        input.splitCells(COMMA);
      } else if (text.contains("\"")) {
        input.splitCells(SPACES);
      }
      if (input.fieldCount() > 0) {
        return true;
      }
    }
    return false;
  }

  /** Stops at the first point. A row that differs from a point only in its id is not a heading. */
  private void skipHeadings() {
    UsageException badId = null;
    int badIdWidth = 0;
    while (nextRow()) {
      int width = input.fieldCount();
      if (width == 1 && numbers.isNumber(0)) {
        throw input.error("the row has an id but no coordinates ('#' starts a comment)");
      }
      long numeric = IntStream.range(1, width).filter(numbers::isNumber).count();
      if (numbers.isNumber(0) && numeric > 0 && 2 * numeric >= width - 1) {
        if (badId != null && badIdWidth == width) {
          throw badId;
        }
        return;
      }
      if (numeric > 0 && numeric == width - 1 && badIdWidth != width && !numbersItsColumns()) {
        badId = badId();
        badIdWidth = width;
      }
    }
    throw badId != null
        ? badId
        : input.error("the file ends without a point: a row of an id and its coordinates");
  }

  /** Data frames name their columns 0, 1, 2 and so on. */
  private boolean numbersItsColumns() {
    int first = input.keyword(1).equals("0") ? 0 : 1;
    return IntStream.range(1, input.fieldCount())
        .allMatch(field -> input.keyword(field).equals(Integer.toString(first + field - 1)));
  }

  private void readRow() {
    // Without this check, a file that has no ids would quietly lose a dimension.
    if (!numbers.isNumber(0) || numbers.parse(0) % 1 != 0) {
      throw badId();
    }
    int found = input.fieldCount() - 1;
    if (found != dimensions) {
      throw input.error("the row has " + found + " coordinates, but the first has " + dimensions);
    }
    valueCount += dimensions;
    if (valueCount > Points.MAX_VALUES) {
      throw input.error("there are more than " + Points.MAX_VALUES + " coordinates in all");
    }
    for (int field = 1; field <= dimensions; field++) {
      values.add(numbers.coordinate(field));
    }
  }

  private UsageException badId() {
    return input.error("a row must start with a whole number, its id, not " + input.quoted(0));
  }
}
