package dev.homefree.bench.jmh;

import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.TextTable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.util.Statistics;

/** The percentiles of each scheme's sampled operations. */
final class LatencySummary {
  private static final List<String> PERCENTILES = List.of("50", "99", "99.9", "99.99");

  private final List<List<String>> rows = new ArrayList<>();

  void add(Cell cell, String scheme, Statistics samples, TimeUnit unit) {
    var row = new ArrayList<>(List.of(cell.label(), scheme));
    for (String percentile : PERCENTILES) {
      double nanos = samples.getPercentile(Double.parseDouble(percentile)) * unit.toNanos(1);
      row.add(Figures.significant(nanos / 1000));
    }
    rows.add(row);
  }

  /** Prints nothing if nothing was sampled. */
  void print(PrintWriter out) {
    if (rows.isEmpty()) {
      return;
    }
    var header = new ArrayList<>(List.of("cell", "scheme"));
    PERCENTILES.forEach(percentile -> header.add("p" + percentile));
    var table = new TextTable(header);
    rows.forEach(table::add);
    out.println();
    out.println("Microseconds an operation");
    table.print(out);
  }
}
