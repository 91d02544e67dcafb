package dev.homefree.bench.cli;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.harness.JavaProcess;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "stress",
    description = "Run the jcstress suite. Takes jcstress's options; -h lists them.")
final class StressCommand implements Callable<Integer> {
  /** The launcher builds the jar and sets this. */
  static final String JAR_PROPERTY = "homefree.stress.jar";

  @Parameters(paramLabel = "JCSTRESS-OPTION")
  List<String> arguments = List.of();

  @Override
  public Integer call() throws IOException, InterruptedException {
    File jar = new File(System.getProperty(JAR_PROPERTY, "")).getAbsoluteFile();
    if (!jar.isFile()) {
      throw new UsageException("the jcstress jar is missing: './homefree stress' builds it");
    }
    var command = new ArrayList<>(List.of("-jar", jar.getPath()));
    command.addAll(arguments);
    // jcstress writes its report and raw results into its working directory.
    Process jcstress =
        JavaProcess.builder(command).directory(jar.getParentFile()).inheritIO().start();
    return jcstress.waitFor() == 0 ? ExitStatus.OK : ExitStatus.VERIFICATION_FAILED;
  }
}
