package dev.homefree.bench.report;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** The JSON fields as columns, with nested ones named like {@code aborts.conflict}. */
final class CsvWriter implements RowWriter {
  private static final Pattern FORMULA_START = Pattern.compile("[=+\\-@\\t\\r]");

  private final PrintWriter out;
  private boolean headerWritten;

  CsvWriter(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void write(Printable row) {
    var columns = new LinkedHashMap<String, String>();
    row.fields().forEach((name, value) -> flatten(name, value, columns));
    if (!headerWritten) {
      out.println(CSVFormat.DEFAULT.format(columns.keySet().toArray()));
      headerWritten = true;
    }
    out.println(CSVFormat.DEFAULT.format(columns.values().toArray()));
  }

  private static void flatten(String name, @Nullable Object value, Map<String, String> columns) {
    if (value instanceof Map<?, ?> nested) {
      nested.forEach((key, inner) -> flatten(name + "." + key, inner, columns));
    } else {
      columns.put(name, cell(value));
    }
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof Double number) {
      return BigDecimal.valueOf(number).toPlainString();
    }
    if (value instanceof String text && FORMULA_START.matcher(text).lookingAt()) {
      return "'" + text; // A spreadsheet would evaluate it.
    }
    return value == null ? "" : value.toString();
  }
}
