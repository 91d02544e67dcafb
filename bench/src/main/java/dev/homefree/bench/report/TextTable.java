package dev.homefree.bench.report;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Aligned columns: numbers to the right, text to the left. */
public final class TextTable {
  /** Stands where a column does not apply. */
  public static final String NONE = "-";

  private static final Pattern NUMBER = Pattern.compile("[0-9][0-9,.]*[%x]?");

  private final List<List<String>> rows = new ArrayList<>();

  public TextTable(List<String> header) {
    rows.add(header);
  }

  public void add(List<String> row) {
    rows.add(row);
  }

  public void print(PrintWriter out) {
    var format = new ArrayList<String>();
    for (int column = 0; column < rows.get(0).size(); column++) {
      format.add(formatOf(column));
    }
    for (List<String> row : rows) {
      out.println(String.join("  ", format).formatted(row.toArray()).stripTrailing());
    }
  }

  private String formatOf(int column) {
    List<String> cells = rows.stream().map(row -> row.get(column)).toList();
    int width = cells.stream().mapToInt(String::length).reduce(1, Math::max);
    boolean numeric =
        cells.stream().skip(1).allMatch(NUMBER.asMatchPredicate().or(NONE::equals))
            && cells.stream().anyMatch(NUMBER.asMatchPredicate());
    return "%" + (numeric ? "" : "-") + width + "s";
  }
}
