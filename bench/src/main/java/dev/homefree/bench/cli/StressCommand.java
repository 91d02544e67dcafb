package dev.homefree.bench.cli;

import static java.util.Objects.requireNonNull;

import dev.homefree.bench.run.JavaProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "stress",
    description = "Run the jcstress suite. Takes jcstress's options; -h lists them.")
final class StressCommand implements Callable<Integer> {

  @Parameters(paramLabel = "JCSTRESS-OPTION")
  List<String> arguments = List.of();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path jar = BuiltJar.STRESS.locate();
    Path folder = requireNonNull(jar.getParent());
    // Relative, because jcstress splits its JVM options at spaces.
    String agent =
        "-javaagent:"
            + folder.relativize(BuiltJar.AGENT.locate())
            + "=include=dev.homefree.stress.woven,warmup=0"
            // So that sections are elided whether or not it pays.
            + " -Dhomefree.test.mode=POLLING";
    var command = new ArrayList<>(List.of("-jar", jar.toString(), "-jvmArgsPrepend", agent));
    command.addAll(arguments);
    // jcstress writes its report and raw results into its working directory.
    Process jcstress = JavaProcess.builder(command).directory(folder.toFile()).inheritIO().start();
    return jcstress.waitFor() == 0 ? ExitStatus.OK : ExitStatus.VERIFICATION_FAILED;
  }
}
