package dev.homefree.bench.jmh;

import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.TextTable;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs {@link AgentBenchmark} on the same class files without and with the agent, and compares. */
public final class AgentSuite {
  private static final String INCLUDE =
      "=include=dev.homefree.bench.workload.micro.unchanged:org.jgrapht";

  private static final List<Cell> STANDARD =
      List.of(
          new Cell(2, 2048, 0, 0),
          new Cell(2, 2048, 20, 0),
          new Cell(2, 2048, 100, 0),
          new Cell(1, 2048, 20, 0));

  private static final List<String> SCHEMES =
      List.of("tree-map", "hash-map", "synchronized-tree-map", "stamped-tree-map", "jgrapht");

  private AgentSuite() {}

  /** Runs the standard cells, or the one that JMH's {@code arguments} describe. */
  public static void run(Path agentJar, List<String> arguments, PrintWriter out) {
    var table =
        new TextTable(
            List.of("scheme", "threads:keys:% updates", "ops/s without", "ops/s with", "ratio"));
    List<Options> loads =
        arguments.isEmpty()
            ? STANDARD.stream().map(Cell::options).toList()
            : List.of(Suite.parse(arguments, SCHEMES));
    for (Options load : loads) {
      List<String> jvmArguments = new ArrayList<>(load.getJvmArgsAppend().orElse(List.of()));
      jvmArguments.add("-javaagent:" + agentJar + INCLUDE);
      List<RunResult> without = Suite.measure(builder(load));
      List<RunResult> with =
          Suite.measure(builder(load).jvmArgsAppend(jvmArguments.toArray(String[]::new)));
      for (int i = 0; i < with.size(); i++) {
        table.add(row(without.get(i), with.get(i)));
      }
    }
    out.println();
    table.print(out);
  }

  private static ChainedOptionsBuilder builder(Options load) {
    return new OptionsBuilder()
        .parent(load)
        .include(AgentBenchmark.class.getSimpleName())
        .timeUnit(TimeUnit.SECONDS);
  }

  private static List<String> row(RunResult without, RunResult with) {
    var run = with.getParams();
    double before = without.getPrimaryResult().getScore();
    double after = with.getPrimaryResult().getScore();
    return List.of(
        run.getParam("scheme"),
        run.getThreads() + ":" + run.getParam("keys") + ":" + run.getParam("updates"),
        Figures.rate(before),
        Figures.rate(after),
        Figures.ratio(after / before));
  }
}
