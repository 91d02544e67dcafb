package dev.homefree.bench.jmh;

import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.TextTable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Each scheme's throughput as a ratio to the baseline's in the same cell of the same run. */
final class RatioSummary {
  private final Map<Cell, Double> baselines = new LinkedHashMap<>();
  private final Map<String, Map<Cell, Double>> throughputs = new LinkedHashMap<>();

  void add(Cell cell, String scheme, double throughput) {
    throughputs.computeIfAbsent(scheme, unused -> new LinkedHashMap<>()).put(cell, throughput);
    if (scheme.equals(Contenders.BASELINE)) {
      baselines.put(cell, throughput);
    }
  }

  /** Prints nothing if the baseline did not run. */
  void print(PrintWriter out) {
    if (baselines.isEmpty()) {
      return;
    }
    var header = new ArrayList<>(List.of("scheme"));
    baselines.keySet().forEach(cell -> header.add(cell.label()));
    var table = new TextTable(header);
    throughputs.forEach((scheme, byCell) -> table.add(row(scheme, byCell)));
    out.println();
    out.println(
        "Throughput relative to " + Contenders.BASELINE + ", by threads:keys:% updates[:work]");
    table.print(out);
  }

  private List<String> row(String scheme, Map<Cell, Double> byCell) {
    var row = new ArrayList<>(List.of(scheme));
    baselines.forEach(
        (cell, baseline) -> {
          Double throughput = byCell.get(cell);
          row.add(throughput == null ? TextTable.NONE : Figures.ratio(throughput / baseline));
        });
    return row;
  }
}
