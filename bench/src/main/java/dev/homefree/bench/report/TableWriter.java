package dev.homefree.bench.report;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A table for people, printed at the end, when the widths of its columns are known. */
final class TableWriter implements RowWriter {
  private final PrintWriter out;
  private final List<Map<String, String>> rows = new ArrayList<>();

  TableWriter(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void write(Printable row) {
    rows.add(row.cells());
  }

  @Override
  public void finish() {
    if (rows.isEmpty()) {
      return;
    }
    var table = new TextTable(List.copyOf(rows.get(0).keySet()));
    rows.forEach(
        cells ->
            table.add(
                rows.get(0).keySet().stream()
                    .map(heading -> cells.getOrDefault(heading, TextTable.NONE))
                    .toList()));
    table.print(out);
  }
}
