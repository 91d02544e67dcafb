package dev.homefree.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A JDK that the tests fork: the one running them, and JDK 25 if there is one. */
record Jdk(Path home, int feature) {
  static final Path AGENT = Path.of("target", "homefree-agent.jar").toAbsolutePath();
  static final Jdk CURRENT =
      new Jdk(Path.of(System.getProperty("java.home")), Runtime.version().feature());

  static final long SOAK_SECONDS = Long.getLong("homefree.soak.seconds", 0);

  private static final Path SCRATCH = Path.of("target", "forks").toAbsolutePath();

  static Stream<Jdk> all() throws IOException {
    List<Path> candidates = new ArrayList<>();
    Optional.ofNullable(System.getenv("JAVA25_HOME")).map(Path::of).ifPresent(candidates::add);
    Path installed = Path.of("/usr/lib/jvm");
    if (Files.isDirectory(installed)) {
      try (Stream<Path> homes = Files.list(installed)) {
        homes.sorted().forEach(candidates::add);
      }
    }
    for (Path home : candidates) {
      Path release = home.resolve("release");
      if (CURRENT.feature != 25
          && Files.exists(release)
          && Files.readString(release).contains("JAVA_VERSION=\"25")) {
        return Stream.of(CURRENT, new Jdk(home, 25));
      }
    }
    return Stream.of(CURRENT);
  }

  /** Runs a program from the tests' class path. */
  Run run(String agentOptions, Class<?> program, String... arguments) {
    List<String> command =
        new ArrayList<>(List.of("-cp", System.getProperty("java.class.path"), program.getName()));
    command.addAll(List.of(arguments));
    return java(agentOptions, command);
  }

  /** Runs under full verification, with the agent and its report unless the options are empty. */
  Run java(String agentOptions, List<String> arguments) {
    List<String> all =
        new ArrayList<>(
            List.of(
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:+BytecodeVerificationLocal",
                "-XX:TieredStopAtLevel=1",
                "-ea"));
    if (!agentOptions.isEmpty()) {
      all.add("-javaagent:" + AGENT + "=report," + agentOptions);
    }
    all.addAll(arguments);
    return tool("java", all);
  }

  Run tool(String name, List<String> arguments) {
    List<String> command = new ArrayList<>(List.of(home.resolve("bin").resolve(name).toString()));
    command.addAll(arguments);
    try {
      Path folder = Files.createTempDirectory(Files.createDirectories(SCRATCH), name);
      Path out = folder.resolve("out");
      Path err = folder.resolve("err");
      Process process =
          new ProcessBuilder(command)
              .redirectOutput(out.toFile())
              .redirectError(err.toFile())
              .start();
      try {
        assertThat(process.waitFor(90 + SOAK_SECONDS, TimeUnit.SECONDS))
            .as("%s finishes", command)
            .isTrue();
      } finally {
        process.destroyForcibly();
      }
      return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public String toString() {
    return "JDK " + feature;
  }
}
