package dev.homefree.bench.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/**
 * A row of a table, as public tools write them. It tells its separator by itself, since titles
 * differ from the rows below.
 *
 * @param number its line in the file
 */
public record Line(long number, String text) {
  /** With a decimal point or a decimal comma, in lower case. */
  private static final Pattern NUMBER =
      Pattern.compile(
          "[+\\-\\u2212]?([0-9]++(\\.[0-9]*+|,[0-9]++)?|[.,][0-9]++)([eE][+-]?[0-9]++)?");

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
  private static final Pattern SPACES = Pattern.compile("\\s++");

  public static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  /** Returns a semicolon, a tab or a comma, or else a space for any white space. */
  public char separator() {
    String bare = QUOTED.matcher(text).replaceAll("0");
    // Between semicolons a comma marks decimals, so there is at most one.
    if (bare.contains(";")
        && Arrays.stream(bare.split(";", -1))
            .allMatch(cell -> cell.indexOf(',') == cell.lastIndexOf(','))) {
      return ';';
    }
    String[] words = SPACES.split(bare.strip(), -1);
    if (words.length > 1
        && Arrays.stream(words).allMatch(word -> isNumber(word) && !word.startsWith(","))) {
      return ' ';
    }
    if (bare.contains("\t") && !bare.contains(",\t")) {
      return '\t';
    }
    return bare.contains(",") ? ',' : ' ';
  }

  /**
   * Returns the cells without their quotes and the space round them, and without the empty ones at
   * the end.
   */
  public List<String> cells() {
    char separator = separator();
    List<String> cells =
        new ArrayList<>(
            split(
                separator == ' ' ? SPACES.matcher(text.strip()).replaceAll(" ") : text, separator));
    cells.replaceAll(String::strip);
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private static List<String> split(String row, char separator) {
    if (!row.contains("\"")) {
      // A parser for each of millions of rows would take most of the time.
      return List.of(row.split(String.valueOf(separator), -1));
    }
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(separator)
            .setIgnoreSurroundingSpaces(separator == ',' || separator == ';')
            .setTrailingData(true)
            .setLenientEof(true)
            .get();
    try (CSVParser parser = CSVParser.parse(row, format)) {
      return parser.stream().findFirst().map(record -> record.toList()).orElse(List.of());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
