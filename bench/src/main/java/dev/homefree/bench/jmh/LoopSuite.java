package dev.homefree.bench.jmh;

import dev.homefree.bench.Names;
import dev.homefree.bench.UsageException;
import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.TextTable;
import dev.homefree.bench.workload.loops.generated.LoopShape;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/**
 * Runs {@link LoopBenchmark} on the standard cells, and compares each scheme with the plain loop.
 */
public final class LoopSuite {
  private static final String PARAMETER = "loop";

  private LoopSuite() {}

  /** JMH's {@code arguments} may narrow the run by workload, size, work and scheme. */
  public static void run(List<String> arguments, PrintWriter out) throws IOException {
    CommandLineOptions options = Suite.parse(arguments, LoopCell.SCHEMES);
    if (Suite.answerQuery(options)) {
      return;
    }
    var throughputs = new LinkedHashMap<String, Double>();
    measure(LoopBenchmark.class, options, labels(options))
        .forEach((label, result) -> throughputs.put(label, result.getPrimaryResult().getScore()));
    summarise(throughputs, out);
  }

  /** Runs {@code benchmark} on each of {@code labels}, and returns its throughputs by label. */
  static Map<String, RunResult> measure(Class<?> benchmark, Options options, List<String> labels) {
    ChainedOptionsBuilder builder =
        new OptionsBuilder().parent(options).param(PARAMETER, labels.toArray(String[]::new));
    if (options.getIncludes().isEmpty()) {
      builder.include(benchmark.getSimpleName());
    }
    var results = new LinkedHashMap<String, RunResult>();
    for (RunResult result : Suite.measure(builder)) {
      BenchmarkParams run = result.getParams();
      if (run.getBenchmark().startsWith(benchmark.getName()) && run.getMode() == Mode.Throughput) {
        results.put(run.getParam(PARAMETER), result);
      }
    }
    return results;
  }

  static List<String> labels(Options options) {
    if (options.getThreads().orElse(1) != 1) {
      throw new UsageException("-t does not apply to --loops: each loop runs on 2 threads");
    }
    Collection<String> schemes = options.getParameter("scheme").orElse(LoopCell.SCHEMES);
    List<String> labels =
        cells(options, LoopCell.STANDARD).stream()
            .flatMap(cell -> schemes.stream().filter(cell::admits).map(cell::label))
            .toList();
    if (labels.isEmpty()) {
      throw new UsageException(
          "-p scheme=" + LoopCell.STREAM + " is legal only for scratch and " + LoopCell.DISTINCT);
    }
    return labels;
  }

  static List<LoopCell> cells(Options options, List<LoopCell> standard) {
    Suite.checkNumbers(options, "size", 2, LoopShape.MAX_SIZE);
    List<String> known = standard.stream().map(LoopCell::workload).distinct().toList();
    var cells = new LinkedHashSet<LoopCell>();
    for (String text : options.getParameter("workload").orElse(known)) {
      String workload = Names.choose("-p workload", text, known, name -> name);
      standard.stream().filter(cell -> cell.workload().equals(workload)).forEach(cells::add);
    }
    List<LoopCell> sized =
        narrow(List.copyOf(cells), Suite.valuesOf(options, "size"), LoopCell::withSize);
    return narrow(sized, Suite.valuesOf(options, "work"), LoopCell::withWork);
  }

  /** A value keeps the cells that have it or, if none does, is tried on all of them. */
  private static List<LoopCell> narrow(
      List<LoopCell> cells,
      Collection<String> values,
      BiFunction<LoopCell, Integer, LoopCell> with) {
    if (values.isEmpty()) {
      return cells;
    }
    var chosen = new LinkedHashSet<LoopCell>();
    for (String value : values) {
      List<LoopCell> changed =
          cells.stream().map(cell -> with.apply(cell, Integer.valueOf(value))).toList();
      List<LoopCell> matching = changed.stream().filter(cells::contains).toList();
      chosen.addAll(matching.isEmpty() ? changed : matching);
    }
    return List.copyOf(chosen);
  }

  /** Prints nothing unless a plain loop is among the {@code throughputs}, which are by label. */
  static void summarise(Map<String, Double> throughputs, PrintWriter out) {
    List<LoopCell> cells =
        throughputs.keySet().stream()
            .filter(label -> LoopCell.schemeOfLabel(label).equals(LoopCell.BASELINE))
            .map(LoopCell::ofLabel)
            .toList();
    if (cells.isEmpty()) {
      return;
    }
    var table =
        new TextTable(List.of("workload", "size", "work", LoopCell.SPECULATIVE, LoopCell.STREAM));
    for (LoopCell cell : cells) {
      table.add(
          List.of(
              cell.workload(),
              String.valueOf(cell.size()),
              String.valueOf(cell.work()),
              ratio(throughputs, cell, LoopCell.SPECULATIVE),
              ratio(throughputs, cell, LoopCell.STREAM)));
    }
    out.println();
    out.println("Speed on 2 threads relative to the plain loop");
    table.print(out);
    out.println(
        "A parallel stream is legal only for scratch, with a private array, and "
            + LoopCell.DISTINCT
            + ".");
  }

  static String ratio(Map<String, Double> throughputs, LoopCell cell, String scheme) {
    Double measured = throughputs.get(cell.label(scheme));
    Double baseline = throughputs.get(cell.label(LoopCell.BASELINE));
    return measured == null || baseline == null
        ? TextTable.NONE
        : Figures.ratio(measured / baseline);
  }
}
