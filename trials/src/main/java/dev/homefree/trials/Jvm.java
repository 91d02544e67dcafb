package dev.homefree.trials;

import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Starts the JVMs that are compared. They run on this one's JDK. */
final class Jvm {
  /** This module's build folder. */
  static final Path TARGET = target();

  static final Path PROJECT = TARGET.resolve("../..").normalize();
  static final String AGENT =
      "-javaagent:" + PROJECT.resolve("runtime/agent/target/homefree-agent.jar");

  private Jvm() {}

  /** What a JVM printed, and how long it lived. */
  record Result(String out, String err, double seconds) {}

  private static Path target() {
    try {
      return Path.of(Jvm.class.getProtectionDomain().getCodeSource().getLocation().toURI())
          .resolve("..")
          .normalize();
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * Returns the arguments that run a {@link Driver}.
   *
   * @param first a folder under {@link #TARGET}, whose jars hide the usual ones
   * @param load its class's name within this package
   */
  static List<String> driving(String first, String load, int threads, String until, int amount) {
    String path =
        String.join(
            File.pathSeparator,
            TARGET.resolve("classes").toString(),
            TARGET.resolve(first) + File.separator + "*",
            TARGET.resolve("lib") + File.separator + "*");
    return List.of(
        "-cp",
        path,
        Driver.class.getName(),
        Jvm.class.getPackageName() + "." + load,
        "" + threads,
        until,
        "" + amount);
  }

  static List<String> withAgent(List<String> arguments) {
    return Stream.concat(Stream.of(AGENT), arguments.stream()).toList();
  }

  /** Throws unless the JVM succeeds. */
  static Result run(List<String> arguments) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(arguments);
    Path out = TARGET.resolve("fork.out");
    Path err = TARGET.resolve("fork.err");
    long begun = System.nanoTime();
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      if (!process.waitFor(5, TimeUnit.MINUTES) || process.exitValue() != 0) {
        throw new IOException(String.join(" ", arguments) + " failed:\n" + Files.readString(err));
      }
    } finally {
      process.destroyForcibly();
    }
    double seconds = (System.nanoTime() - begun) / 1e9;
    return new Result(Files.readString(out).strip(), Files.readString(err), seconds);
  }
}
