package dev.homefree.bench.jmh;

import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.TextTable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Each scheme's throughput as a ratio to that of the JDK's best lock, in the same cell of the same
 * run.
 */
final class RatioSummary {
  private final Map<String, Map<Cell, List<Double>>> throughputs = new LinkedHashMap<>();
  private final Set<Cell> cells = new LinkedHashSet<>();

  /** Takes one fork's figure. */
  void add(Cell cell, String scheme, double throughput) {
    List<Double> forks =
        throughputs
            .computeIfAbsent(scheme, unused -> new HashMap<>())
            .computeIfAbsent(cell, unused -> new ArrayList<>());
    forks.add(throughput);
    Collections.sort(forks);
    if (Contenders.BASELINES.contains(scheme)) {
      cells.add(cell);
    }
  }

  /** Prints nothing if no baseline ran. */
  void print(PrintWriter out) {
    if (cells.isEmpty()) {
      return;
    }
    var table = new TextTable(row("scheme", Cell::label));
    throughputs
        .keySet()
        .forEach(
            scheme -> table.add(row(scheme, cell -> ratio(forksOf(scheme, cell), best(cell)))));
    out.println();
    out.println(
        "Throughput relative to the JDK's best lock, by threads:keys:% updates[:work][+think]");
    table.print(out);
  }

  private List<String> row(String title, Function<Cell, String> text) {
    return Stream.concat(Stream.of(title), cells.stream().map(text)).toList();
  }

  private List<Double> forksOf(String scheme, Cell cell) {
    return throughputs.getOrDefault(scheme, Map.of()).getOrDefault(cell, List.of());
  }

  private double best(Cell cell) {
    return Contenders.BASELINES.stream()
        .map(scheme -> forksOf(scheme, cell))
        .filter(forks -> !forks.isEmpty())
        .mapToDouble(RatioSummary::median)
        .max()
        .orElseThrow();
  }

  private static String ratio(List<Double> forks, double best) {
    if (forks.isEmpty()) {
      return TextTable.NONE;
    }
    String median = Figures.ratio(median(forks) / best);
    return forks.size() == 1
        ? median
        : "%s (%s-%s)"
            .formatted(
                median,
                Figures.decimal(forks.get(0) / best),
                Figures.decimal(forks.get(forks.size() - 1) / best));
  }

  private static double median(List<Double> sorted) {
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }
}
