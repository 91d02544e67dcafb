package dev.homefree.bench.cli;

import dev.homefree.bench.jmh.AgentSuite;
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
        "Run the JMH suite. Takes JMH's options, which -h lists, after an optional --agent.")
final class BenchCommand implements Callable<Integer> {
  @Parameters(paramLabel = "JMH-OPTION")
  List<String> arguments = List.of();

  private final PrintWriter out;

  BenchCommand(PrintWriter out) {
    this.out = out;
  }

  @Override
  public Integer call() throws IOException {
    if (arguments.isEmpty() || !arguments.get(0).equals("--agent")) {
      Suite.run(arguments, out);
    } else {
      AgentSuite.run(BuiltJar.AGENT.locate(), arguments.subList(1, arguments.size()), out);
    }
    return ExitStatus.OK;
  }
}
