package dev.homefree.bench.jmh;

import dev.homefree.bench.Names;
import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.TextTable;
import dev.homefree.bench.workload.loops.real.RealLoop;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.util.ListStatistics;

/**
 * Runs {@link RealLoopBenchmark} under the agent, in interleaved forks, and compares each form with
 * the for loop.
 */
public final class RealLoopSuite {
  private static final int ROUNDS = 3;
  private static final List<String> SCHEMES =
      List.of(RealLoopBenchmark.FOR, RealLoopBenchmark.HANDLES, RealLoopBenchmark.PLAIN_BODY);

  private RealLoopSuite() {}

  /** JMH's {@code arguments} may narrow the run by workload and scheme, and set the forks. */
  public static void run(Path agentJar, List<String> arguments, PrintWriter out) {
    CommandLineOptions options = Suite.parse(arguments, SCHEMES);
    Suite.valuesOf(options, "workload")
        .forEach(
            name ->
                Names.choose(
                    "-p workload", name, List.copyOf(RealLoop.ALL.keySet()), known -> known));
    List<String> jvmArguments = new ArrayList<>(options.getJvmArgsAppend().orElse(List.of()));
    jvmArguments.add("-javaagent:" + agentJar);
    Map<String, Map<String, ListStatistics>> speeds = new TreeMap<>();
    for (int round = 0; round < Math.max(1, options.getForkCount().orElse(ROUNDS)); round++) {
      for (RunResult result :
          Suite.measure(
              new OptionsBuilder()
                  .parent(options)
                  .include(RealLoopBenchmark.class.getSimpleName())
                  .forks(1)
                  .jvmArgsAppend(jvmArguments.toArray(String[]::new)))) {
        speeds
            .computeIfAbsent(result.getParams().getParam("workload"), unused -> new HashMap<>())
            .computeIfAbsent(result.getParams().getParam("scheme"), unused -> new ListStatistics())
            .addValue(result.getPrimaryResult().getScore());
      }
    }
    TextTable table =
        new TextTable(List.of("workload", RealLoopBenchmark.HANDLES, RealLoopBenchmark.PLAIN_BODY));
    speeds.forEach(
        (workload, forks) ->
            table.add(
                List.of(
                    workload,
                    ratio(forks, RealLoopBenchmark.HANDLES),
                    ratio(forks, RealLoopBenchmark.PLAIN_BODY))));
    out.println();
    out.println("Speed on 2 threads relative to the for loop: the median fork, and the range");
    table.print(out);
  }

  private static String ratio(Map<String, ListStatistics> forks, String scheme) {
    ListStatistics baseline = forks.get(RealLoopBenchmark.FOR);
    ListStatistics measured = forks.get(scheme);
    if (baseline == null || measured == null) {
      return TextTable.NONE;
    }
    double unit = baseline.getPercentile(50);
    return "%s (%s-%s)"
        .formatted(
            Figures.ratio(measured.getPercentile(50) / unit),
            Figures.ratio(measured.getMin() / unit),
            Figures.ratio(measured.getMax() / unit));
  }
}
