package dev.homefree.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import programs.Modern;
import programs.Races;
import programs.RarelyMet;
import programs.Unloading;
import programs.UntilElided;
import programs.Warming;

/** Woven code against a second thread, and the agent against its surroundings. */
@Timeout(120)
class HazardsIT {
  private static final String WEAVE = "include=programs";

  static Stream<Arguments> engines() throws IOException {
    return Stream.concat(
        Jdk.all().map(jdk -> Arguments.of(jdk, WEAVE)),
        Stream.of(Arguments.of(Jdk.CURRENT, WEAVE + ",machine=ideal")));
  }

  @ParameterizedTest
  @MethodSource("engines")
  void noInconsistentViewGetsOutAndNoHandlerSeesAnAbort(Jdk jdk, String options) {
    Run run =
        jdk.pinned(
            "POLLING",
            options,
            List.of(
                "-Xmx64m",
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                Jdk.CLASS_PATH,
                "programs.Races",
                "forced"));

    // Each line: the result, runs of the catch block, runs of the finally block, and x.
    assertThat(run.output().lines())
        .containsExactly(
            "divides: 9 0 0 1",
            "dividesInCallee: 1 0 1 1",
            "returnsDifference: 0 0 0 1",
            "loops: -1 0 0 1",
            "allocates: 0 0 0 1",
            "increments: 0 0 0 2");
    for (String method : List.of("divides", "returnsDifference", "loops", "allocates")) {
      assertThat(run.count("Races." + method, "retried")).as(method).isPositive();
    }
  }

  @ParameterizedTest
  @MethodSource("engines")
  void auditsAmongTransfersAlwaysBalance(Jdk jdk, String options) {
    Run run = jdk.pinned("POLLING", options, Jdk.command(Races.class, "crowd"));

    assertThat(run.output().lines()).hasSize(2).containsOnly("imbalance 0, locked false");
    assertThat(run.count("Races.audit", "elided")).isPositive();
  }

  @Test
  void aVolatileFlagAndAnEmptySectionStillMakeABarrier() {
    Run run = Jdk.CURRENT.pinned("POLLING", WEAVE, Jdk.command(Races.class, "barrier"));

    assertThat(run.output().lines())
        .containsExactly("usesUnlessClosed: false 0 0 0", "seesFreedWhileOpen: false 0 0 0");
    assertThat(run.count("Races.close", "elided")).isPositive();
    assertThat(run.count("Races.seesFreedWhileOpen", "elided")).isPositive();
  }

  @Test
  void longWritersOfDifferentDataAreBuffered() {
    Run run = Jdk.CURRENT.pinned("BUFFERING", WEAVE, Jdk.command(Races.class, "lanes"));

    assertThat(run.output().strip()).isEqualTo("12000");
    assertThat(run.count("Races.fillsOwnLane", "elided")).isPositive();
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void aLoaderWhoseCodeWasElidedCanBeCollected(Jdk jdk) {
    Run run = jdk.pinned("POLLING", WEAVE, Jdk.command(Unloading.class));

    assertThat(run.output().strip()).isEqualTo("collected");
    assertThat(run.count("Plugin.run", "elided")).isGreaterThan(10);
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void contentionAloneMakesALockHot(Jdk jdk) {
    // Left to itself, the agent would wait for a busy machine to calm down.
    Run run =
        jdk.java(
            WEAVE,
            Stream.concat(
                    Stream.of(Jdk.pinning("POLLING")), Jdk.command(UntilElided.class).stream())
                .toList());

    assertThat(run.output().strip()).isEqualTo("elided");
    run.assertElided("UntilElided.underMonitor", "UntilElided.underLock");
  }

  @Test
  void aLockAtWhichThreadsSeldomMeetStaysCold() {
    Run run = Jdk.CURRENT.run("warmup=1," + WEAVE, RarelyMet.class);

    assertThat(run.output().strip()).isEqualTo("200000");
    assertThat(run.err()).doesNotContainPattern("elided [1-9]");
  }

  @Test
  void aReadLockThatWarmsDuringAWriteStillWaitsForIt() {
    Run run = Jdk.CURRENT.pinned("POLLING", WEAVE, Jdk.command(Warming.class));

    assertThat(run.output().lines()).containsExactly("111100000", "111100000");
    assertThat(run.count("Warming.difference", "elided")).isPositive();
  }

  @Test
  void excludedCodeIsLeftAlone() {
    Run run =
        Jdk.CURRENT.pinned(
            "POLLING", WEAVE + ",exclude=programs.Modern$Counter", Jdk.command(Modern.class));

    assertThat(run.err()).contains("no lock was contended");
  }

  @Test
  void aMisspeltOptionStopsTheProgramWithOneLine() {
    Run run = Jdk.CURRENT.run("inclde=programs", Modern.class);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err())
        .hasLineCount(1)
        .contains("'inclde'", "include, exclude, monitors, report");
  }
}
