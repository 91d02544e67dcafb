package dev.homefree.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import programs.Guarantees;
import programs.Identities;
import programs.Patched;
import programs.Snapshots;
import programs.Writers;

/** Correct programs that look closely at their locks stay correct. */
@Timeout(120)
class CorrectProgramsIT {
  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void aLockIsStillItself(Jdk jdk) {
    Run run = jdk.same("POLLING", Identities.class);

    assertThat(run.output())
        .contains(
            "synchronized int programs.Identities.underMonitor",
            "WAITING BLOCKED",
            "ownership: true true 1");
    run.assertMostlyElided("Identities.underMonitor", "Identities.underLock");
  }

  static Stream<Arguments> waysOfWaiting() throws IOException {
    return Jdk.all()
        .flatMap(jdk -> Stream.of("POLLING", "TAKING_TURNS").map(mode -> Arguments.of(jdk, mode)));
  }

  @ParameterizedTest
  @MethodSource("waysOfWaiting")
  void itsGuaranteesHold(Jdk jdk, String mode) {
    Run run = jdk.pinned(mode, Jdk.PROGRAMS, Jdk.command(Guarantees.class));

    assertThat(run.output().lines())
        .containsExactly(
            "aFairLockIsNotOvertaken: 0",
            "aPermitSurvives: 1",
            "aWriterGetsPastPollers: 1",
            "aWriterWaitsForARealReader: [false] 1",
            "anInterruptIsKeptOrThrown: 0 true thrown false");
    run.assertElided("Guarantees.read", "Guarantees.peek", "Guarantees.readInterruptibly");
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void noWriterIsMissed(Jdk jdk) {
    Run run = jdk.pinned("POLLING", Jdk.PROGRAMS, Jdk.command(Writers.class));

    assertThat(run.output().lines()).hasSize(8).allMatch(line -> line.endsWith(": 0"));
    for (String reader : List.of("underMonitor", "underLock", "underForeign")) {
      assertThat(run.count("Writers." + reader, "retried")).as(reader).isPositive();
    }
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.agent.GeneratedProgramsIT#modes")
  void errorsBehaveAsInTheOriginal(Jdk jdk, String mode, @TempDir Path classes) throws IOException {
    Path folder = Files.createDirectories(classes.resolve("programs"));
    try (var files =
        Files.newDirectoryStream(
            Path.of("target/test-classes/programs"), "{Errors,Stage*}.class")) {
      for (Path file : files) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
    Run run =
        jdk.same(
            mode, Jdk.PROGRAMS, List.of("-Xss256k", "-cp", classes.toString(), "programs.Errors"));

    assertThat(run.output()).startsWith("5 false\n0 10\n1\n1 java.lang.NoClassDefFoundError");
    run.assertElided("Errors.recurse", "Errors.count", "Errors.cleansUp", "Errors.lengthUnder");
  }

  @ParameterizedTest
  @CsvSource({
    "true, once, nothing, replaced!",
    "false, once, nothing, replaced!",
    "true, repeatably, nothing, replaced!",
    "false, repeatably, nothing, replaced!",
    "true, later, retransform, as-built!",
    "false, later, retransform, as-built!",
    "false, later, redefine, as-built!"
  })
  void anotherAgentsChangeIsObeyed(
      boolean comesFirst, String when, String then, String atFirst, @TempDir Path folder)
      throws IOException {
    Manifest manifest = new Manifest();
    Map.of(
            "Manifest-Version",
            "1.0",
            "Premain-Class",
            Patched.Patch.class.getName(),
            "Can-Retransform-Classes",
            "true",
            "Can-Redefine-Classes",
            "true")
        .forEach(manifest.getMainAttributes()::putValue);
    Path jar = folder.resolve("other.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    List<String> command =
        new ArrayList<>(List.of("-javaagent:" + jar + "=" + when, Jdk.agent("warmup=0")));
    if (!comesFirst) {
      Collections.reverse(command);
    }
    command.add(Jdk.pinning("POLLING"));
    command.addAll(Jdk.command(Patched.class, then));
    Run run = Jdk.CURRENT.java("", command);

    assertThat(run.output().lines()).containsExactly(atFirst, "replaced! replaced!");
    if (when.equals("repeatably")) {
      assertThat(run.err()).contains("another agent has changed");
    } else {
      run.assertElided("Patched.section");
    }
  }

  @Test
  void aSectionTooLargeToBufferTakesTheLock() {
    List<String> command = new ArrayList<>(List.of("-Xmx48m", "-XX:+ExitOnOutOfMemoryError"));
    command.addAll(Jdk.command(Snapshots.class));
    Run run = Jdk.CURRENT.same("BUFFERING", Jdk.PROGRAMS, command);

    run.assertElided("Snapshots.sweep");
    assertThat(run.section("Snapshots.sweep")).contains("too much to buffer");
  }
}
