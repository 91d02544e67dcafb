package dev.homefree.bench.cli;

import dev.homefree.bench.jmh.Suite;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "bench", description = "Run the JMH suite. Takes JMH's options; -h lists them.")
final class BenchCommand implements Callable<Integer> {
  @Parameters(paramLabel = "JMH-OPTION")
  List<String> arguments = List.of();

  private final PrintWriter out;

  BenchCommand(PrintWriter out) {
    this.out = out;
  }

  @Override
  public Integer call() throws IOException {
    Suite.run(arguments, out);
    return ExitStatus.OK;
  }
}
