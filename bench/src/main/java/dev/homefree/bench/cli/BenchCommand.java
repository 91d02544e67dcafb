package dev.homefree.bench.cli;

import dev.homefree.bench.jmh.AgentSuite;
import dev.homefree.bench.jmh.LoopSuite;
import dev.homefree.bench.jmh.MechanismSuite;
import dev.homefree.bench.jmh.RealLoopSuite;
import dev.homefree.bench.jmh.Suite;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "bench",
    description =
        "Run the JMH suite. Takes JMH's options, which -h lists, after an optional --agent,"
            + " --loops, --real-loops or --mechanisms. --busy runs it in a JVM where much else is hot, and"
            + " --threads with 2, 8 and 64 threads, for latency too.")
final class BenchCommand implements Callable<Integer> {
  @Parameters(paramLabel = "JMH-OPTION")
  List<String> arguments = List.of();

  private final PrintWriter out;

  BenchCommand(PrintWriter out) {
    this.out = out;
  }

  @Override
  public Integer call() throws IOException {
    List<String> rest = arguments.stream().skip(1).toList();
    switch (arguments.isEmpty() ? "" : arguments.get(0)) {
      case "--agent" -> AgentSuite.run(BuiltJar.AGENT.locate(), rest, out);
      case "--busy" -> Suite.runBusy(rest, out);
      case "--threads" -> Suite.runCrowded(rest, out);
      case "--loops" -> LoopSuite.run(rest, out);
      case "--real-loops" -> RealLoopSuite.run(BuiltJar.AGENT.locate(), rest, out);
      case "--mechanisms" -> MechanismSuite.run(rest, out);
      default -> Suite.run(arguments, out);
    }
    return ExitStatus.OK;
  }
}
