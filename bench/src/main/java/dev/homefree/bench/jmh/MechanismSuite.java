package dev.homefree.bench.jmh;

import dev.homefree.bench.Names;
import dev.homefree.bench.UsageException;
import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.TextTable;
import dev.homefree.bench.workload.loops.orders.Orders;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;

/** Runs {@link MechanismBenchmark}, to show which mechanisms pay on real threads. */
public final class MechanismSuite {
  static final List<String> SCHEMES =
      Stream.concat(Stream.of(LoopCell.BASELINE), Arrays.stream(Mechanism.values()).map(Names::of))
          .toList();

  private static final LoopCell MACHINE_CELL = new LoopCell("ledger", 100, 5000);
  private static final List<LoopCell> CELLS =
      List.of(
          MACHINE_CELL, new LoopCell("ledger", 1000, 600), new LoopCell(Orders.NAME, 10_000, 8400));

  private MechanismSuite() {}

  /** JMH's {@code arguments} may narrow the run by workload, size, work and scheme. */
  public static void run(List<String> arguments, PrintWriter out) throws IOException {
    CommandLineOptions options = Suite.parse(arguments, SCHEMES);
    if (Suite.answerQuery(options)) {
      return;
    }
    var throughputs = new LinkedHashMap<String, Double>();
    var squashRates = new HashMap<String, Double>();
    LoopSuite.measure(MechanismBenchmark.class, options, labels(options))
        .forEach(
            (label, result) -> {
              throughputs.put(label, result.getPrimaryResult().getScore());
              squashRates.put(label, count(result, "squashes") / count(result, "iterations"));
            });
    summarise(throughputs, squashRates, out);
  }

  private static double count(RunResult result, String counter) {
    return Objects.requireNonNull(result.getSecondaryResults().get(counter), counter).getScore();
  }

  static List<String> labels(Options options) {
    if (options.getThreads().orElse(1) != 1) {
      throw new UsageException("-t does not apply to --mechanisms: each loop runs on 2 threads");
    }
    Collection<String> named = Suite.valuesOf(options, "scheme");
    var labels = new ArrayList<String>();
    for (LoopCell cell : LoopSuite.cells(options, CELLS)) {
      (named.isEmpty() ? standardSchemes(cell) : named)
          .forEach(scheme -> labels.add(cell.label(scheme)));
    }
    return labels;
  }

  private static List<String> standardSchemes(LoopCell cell) {
    Stream<Mechanism> mechanisms =
        Arrays.stream(Mechanism.values())
            .filter(mechanism -> !mechanism.needsMachine() || cell.equals(MACHINE_CELL));
    return Stream.concat(Stream.of(LoopCell.BASELINE), mechanisms.map(Names::of)).toList();
  }

  /** Both maps are by label, and {@code squashRates} are for each iteration. */
  static void summarise(
      Map<String, Double> throughputs, Map<String, Double> squashRates, PrintWriter out) {
    var table =
        new TextTable(
            List.of("workload", "size", "work", "engine", "mechanism", "speed", "squashes/1000"));
    for (String label : throughputs.keySet()) {
      String scheme = LoopCell.schemeOfLabel(label);
      if (!scheme.equals(LoopCell.BASELINE)) {
        LoopCell cell = LoopCell.ofLabel(label);
        Mechanism mechanism = Names.parse("-p scheme", scheme, Mechanism.class);
        table.add(
            List.of(
                cell.workload(),
                String.valueOf(cell.size()),
                String.valueOf(cell.work()),
                mechanism.needsMachine() ? "machine" : "fast",
                scheme,
                LoopSuite.ratio(throughputs, cell, scheme),
                Figures.decimal(1000 * Objects.requireNonNull(squashRates.get(label)))));
      }
    }
    out.println();
    out.println("Speed on 2 threads relative to the plain loop, and squashes per 1000 iterations");
    table.print(out);
  }
}
