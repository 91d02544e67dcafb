package dev.homefree.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import programs.Contended;
import programs.Readers;

/** The report, by each of its routes. */
@Timeout(120)
class ReportIT {
  @TempDir Path folder;

  private Run run(Jdk jdk, String report, String route, String file) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Jdk.pinning("POLLING"),
                "-javaagent:" + Jdk.AGENT + "=warmup=0," + Jdk.PROGRAMS + report));
    command.addAll(Jdk.command(Contended.class, route, folder.resolve(file).toString()));
    return jdk.java("", command);
  }

  private static void assertComplete(String json) {
    List<JsonObject> locks = new ArrayList<>();
    JsonParser.parseString(json)
        .getAsJsonObject()
        .getAsJsonArray("locks")
        .forEach(lock -> locks.add(lock.getAsJsonObject()));

    assertThat(locks)
        .extracting(lock -> lock.get("waitedMillis").getAsLong())
        .isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(at("Outsider.locked", locks).get("reason").getAsString()).contains("excluded");
    assertThat(at("Contended.writes", locks).get("reason").getAsString())
        .contains("writes Contended.counter");
    assertThat(at("Contended.writes", locks).get("lock").getAsString()).endsWith(".ReentrantLock");
    assertThat(at("Contended.reads", locks).get("elidedShare").getAsDouble()).isGreaterThan(0.9);
    assertThat(at("Contended.reads", locks).get("advice").isJsonNull()).isTrue();
  }

  private static JsonObject at(String method, List<JsonObject> locks) {
    return locks.stream()
        .filter(lock -> lock.get("where").getAsString().contains(method))
        .findAny()
        .orElseThrow(() -> new AssertionError(method + " in " + locks));
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void byJmxWithoutHavingAskedForIt(Jdk jdk) {
    assertComplete(run(jdk, "", "jmx", "unused").output());
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void byFlightRecorder(Jdk jdk) {
    assertThat(run(jdk, "", "jfr", "recording.jfr").output())
        .contains("Contended.reads", "remove it from exclude");
  }

  @Test
  void inAFileThoughTheJvmIsHalted() {
    assertComplete(
        run(Jdk.CURRENT, ",report=" + folder.resolve("locks.json"), "halt", "locks.json").output());
  }

  @Test
  void asTextAtExitThoughStandardErrorIsReplaced() {
    Run run = run(Jdk.CURRENT, ",report", "jmx", "unused");

    assertThat(run.err())
        .contains("contended locks, worst first", "why: programs.Outsider is excluded", "try: ");
  }

  @Test
  void anOptionThatMatchesNothingGetsAWarning() {
    List<String> command =
        new ArrayList<>(
            List.of("-javaagent:" + Jdk.AGENT + "=include=programs:porgrams,exclude=org.nowhere"));
    command.addAll(Jdk.command(Readers.class));

    assertThat(Jdk.CURRENT.java("", command).err().lines())
        .containsExactly(
            "homefree-agent: include=porgrams has matched no class",
            "homefree-agent: exclude=org.nowhere has matched no class");
  }

  @Test
  void askingForItMakesNoLockHot() {
    Run run = Jdk.CURRENT.run("include=programs", Readers.class);

    assertThat(run.output()).contains("weaktrue");
    assertThat(run.err()).doesNotContain("Readers");
  }
}
