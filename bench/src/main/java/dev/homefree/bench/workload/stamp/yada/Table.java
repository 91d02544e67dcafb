package dev.homefree.bench.workload.stamp.yada;

import dev.homefree.bench.input.TextInput;
import java.util.function.IntConsumer;
import java.util.regex.Pattern;

/** What Triangle's files are made of: a line that counts rows, then the rows, numbered in order. */
final class Table {
  private static final int MAX_ATTRIBUTES = 1000;

  /** Within these, the fourth powers in a circle test neither overflow nor vanish. */
  private static final double MAX_COORDINATE = 1e50;

  private static final double MIN_COORDINATE = 1e-50;

  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?([0-9]++\\.?[0-9]*+|\\.[0-9]++)(e[+-]?[0-9]++)?");

  private final TextInput input;
  private final String row;
  private final int rows;
  private int firstNumber;

  /** Reads the heading, of up to {@code fields} numbers. Errors call a row {@code row}. */
  Table(TextInput input, String row, int fields, int minRows, int maxRows) {
    if (!input.nextLine()) {
      throw input.error("the file ends before the " + row + " count");
    }
    this.input = input;
    this.row = row;
    this.rows = input.integer(0, "the " + row + " count", minRows, maxRows);
    if (input.fieldCount() > fields) {
      throw input.error(
          "expected the %s count in a line of at most %s fields, but found %s"
              .formatted(row, fields, input.fieldCount()));
    }
  }

  int rows() {
    return rows;
  }

  /** The number of the first row: 0 or 1. */
  int firstNumber() {
    return firstNumber;
  }

  /** Refuses a heading that has this field with any other value. */
  void require(int field, String name, int value) {
    if (field < input.fieldCount() && input.integer(field, name, 0, Integer.MAX_VALUE) != value) {
      throw input.error(name + " must be " + value + ", not " + input.quoted(field));
    }
  }

  int attributes(int field) {
    return optional(field, "the attribute count", MAX_ATTRIBUTES);
  }

  int markers(int field) {
    return optional(field, "the marker count", 1);
  }

  private int optional(int field, String name, int max) {
    return field < input.fieldCount() ? input.integer(field, name, 0, max) : 0;
  }

  /** Calls {@code reader} at each row, with its index from 0. */
  void forEachRow(int minFields, int maxFields, IntConsumer reader) {
    for (int index = 0; index < rows; index++) {
      if (!input.nextLine()) {
        throw input.error("the file ends after " + index + " of " + rows + " " + row + "s");
      }
      int found = input.fieldCount();
      if (found < minFields || found > maxFields) {
        int wanted = found < minFields ? minFields : maxFields;
        throw input.error("a " + row + " takes " + wanted + " fields, but this has " + found);
      }
      if (index == 0) {
        firstNumber = input.integer(0, "the first " + row + "'s number", 0, 1);
      } else if (input.integer(0, "a row's number", 0, Integer.MAX_VALUE) != firstNumber + index) {
        throw input.error(
            "expected " + row + " " + (firstNumber + index) + ", but found " + input.quoted(0));
      }
      reader.accept(index);
    }
  }

  void expectEnd() {
    if (input.nextLine()) {
      throw input.error("the file goes on after its " + rows + " " + row + "s");
    }
  }

  /** The coordinates that follow the current row's number. */
  Point point() {
    return new Point(coordinate(1, "x"), coordinate(2, "y"));
  }

  private double coordinate(int field, String name) {
    String text = input.keyword(field);
    if (!DECIMAL.matcher(text).matches()) {
      throw input.error(name + " must be a number such as -1.5e3, not " + input.quoted(field));
    }
    double value = Double.parseDouble(text);
    if (value == 0) {
      return 0; // Never -0, which would make a different Point.
    }
    if (Math.abs(value) < MIN_COORDINATE || Math.abs(value) > MAX_COORDINATE) {
      throw input.error(
          name + " must be 0 or from 1e-50 to 1e50 in size, not " + input.quoted(field));
    }
    return value;
  }
}
