package dev.homefree.stress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A short jcstress pass over the packaged suite. {@code ./homefree stress} runs the long one. */
class ShortPassIT {
  private static final Path TARGET = Path.of("target").toAbsolutePath();

  private static final String AGENT =
      "-javaagent:../../runtime/agent/target/homefree-agent.jar=include=dev.homefree.stress.woven,warmup=0,report";

  private static final String PINNED = "-Dhomefree.test.mode=POLLING";

  @Test
  @Timeout(value = 5, unit = TimeUnit.MINUTES)
  void noForbiddenOutcomeAppearsAndTheControlIsCaught() throws Exception {
    assumeTrue(Runtime.getRuntime().availableProcessors() >= 2, "two actors need two processors");
    Path log = TARGET.resolve("jcstress.log");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-jar jcstress.jar -v -f 1 -fsm 1 -iters 2 -time 200 -sc false -af NONE -hs 512 -strideSize 2 -strideCount 400"
                .split(" ")));
    // Any one explicit configuration spares the run jcstress's many default ones.
    command.addAll(
        List.of("-jvmArgs", "-XX:+TieredCompilation", "-jvmArgsPrepend", AGENT + " " + PINNED));
    Process jcstress =
        new ProcessBuilder(command)
            .directory(TARGET.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(jcstress.waitFor()).as("jcstress's exit status; see %s", log).isZero();
    } finally {
      jcstress.descendants().forEach(ProcessHandle::destroyForcibly);
      jcstress.destroyForcibly();
    }

    String report = Files.readString(log);
    assertThat(report)
        .contains(
            "Failed tests: No matches",
            "Error tests: No matches",
            "[OK] dev.homefree.stress.Privatization");
    assertThat(report)
        .containsPattern("WovenView.reader.*: elided [1-9]")
        .containsPattern("WovenBarrier.closer.*: elided [1-9]")
        .containsPattern("WovenStoreBuffering.first.*: elided [1-9]")
        .containsPattern("Pair.difference.*: elided [1-9]")
        .containsPattern("getAndIncrement.*, locked [1-9]");
    assertThat(report).containsPattern("1234, speculated +[1-9]");
    assertThat(report).containsPattern(Pattern.compile("true, \\S+ +[1-9][\\d,]* .*Caught"));
  }
}
