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

  static final String CLASS_PATH = System.getProperty("java.class.path");
  static final String PROGRAMS = "include=programs,exclude=programs.Outsider";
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

  /** Returns the arguments that run a program from the tests' class path. */
  static List<String> command(Class<?> program, String... arguments) {
    return Stream.concat(Stream.of("-cp", CLASS_PATH, program.getName()), Stream.of(arguments))
        .toList();
  }

  static String agent(String options) {
    return "-javaagent:" + AGENT + "=report," + options;
  }

  /**
   * Keeps each hot lock in one mode, counts every section, and has threads wait for their copies.
   */
  static String pinning(String mode) {
    return "-Dhomefree.test.mode=" + mode;
  }

  Run run(String agentOptions, Class<?> program, String... arguments) {
    return java(agentOptions, command(program, arguments));
  }

  /** Runs with every lock turning hot at its first use. */
  Run pinned(String mode, String agentOptions, List<String> arguments) {
    return java(
        "warmup=0," + agentOptions,
        Stream.concat(Stream.of(pinning(mode)), arguments.stream()).toList());
  }

  /** The same, having checked that the program prints what it does without the agent. */
  Run same(String mode, String agentOptions, List<String> arguments) {
    Run woven = pinned(mode, agentOptions, arguments);
    List<String> plain = java("", arguments).output().lines().toList();
    List<String> lines = woven.output().lines().toList();
    for (int i = 0; i < Math.min(lines.size(), plain.size()); i++) {
      assertThat(lines.get(i)).as("line %d", i + 1).isEqualTo(plain.get(i));
    }
    assertThat(lines.size()).as("lines printed").isEqualTo(plain.size());
    return woven;
  }

  Run same(String mode, Class<?> program, String... arguments) {
    return same(mode, PROGRAMS, command(program, arguments));
  }

  void compile(Path into, List<String> arguments) {
    List<String> all =
        new ArrayList<>(List.of("-J-XX:TieredStopAtLevel=1", "-proc:none", "-d", into.toString()));
    all.addAll(arguments);
    Run javac = tool("javac", all);
    assertThat(javac.status()).as(javac.err()).isZero();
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
      all.add(agent(agentOptions));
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
