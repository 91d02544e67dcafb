package dev.homefree.bench.report;

import dev.homefree.bench.harness.Measurement;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A table for people, printed at the end, when the widths of its columns are known. */
final class TableWriter implements RowWriter {
  private final PrintWriter out;
  private final List<Map<String, String>> rows = new ArrayList<>();

  TableWriter(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void write(Row row) {
    Measurement measurement = row.measurement();
    var cells = new LinkedHashMap<String, String>();
    cells.put("scheme", row.trial().scheme().schemeName());
    cells.put("lock", Objects.requireNonNullElse(row.lock(), TextTable.NONE));
    cells.put("threads", String.valueOf(row.trial().threads()));
    row.trial().problem().parameters().forEach((name, value) -> cells.put(name, value.toString()));
    cells.put("ops/s", Figures.rate(measurement.opsPerSecond()));
    cells.put("non-spec", Figures.percent(measurement.sections().nonSpeculativeFraction()));
    cells.put("attempts/op", Figures.decimal(measurement.sections().attemptsPerSection()));
    measurement.result().forEach((name, value) -> cells.put(name, value.toString()));
    cells.put("verified", measurement.verified() ? "yes" : "NO");
    rows.add(cells);
  }

  @Override
  public void finish() {
    if (rows.isEmpty()) {
      return;
    }
    var table = new TextTable(List.copyOf(rows.get(0).keySet()));
    rows.forEach(cells -> table.add(List.copyOf(cells.values())));
    table.print(out);
  }
}
