package dev.homefree.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The same programs print the same with and without the agent, and their sections are elided. */
@Timeout(120)
class DifferentialIT {
  private static final String WEAVE =
      "include=programs,warmup=0,monitors=programs.Monitors$Account";
  private static final String POLLING = "-Dhomefree.test.mode=POLLING";
  private static final String BUFFERING = "-Dhomefree.test.mode=BUFFERING";
  private static final String SOURCES = "src/test/java/programs/";

  static Stream<Arguments> releases() throws IOException {
    return Jdk.all()
        .flatMap(
            jdk ->
                Stream.of(jdk.feature() == 25 ? List.of(11, 25) : List.of(8, 17))
                    .flatMap(List::stream)
                    .map(release -> Arguments.of(jdk, release)));
  }

  private static Run same(Jdk jdk, String options, String... command) {
    Run woven = jdk.java(options, List.of(command));
    assertThat(woven.output().lines())
        .containsExactlyElementsOf(jdk.java("", List.of(command)).output().lines().toList());
    return woven;
  }

  private static void compile(Jdk jdk, Path into, List<String> arguments) {
    List<String> all =
        new ArrayList<>(List.of("-J-XX:TieredStopAtLevel=1", "-proc:none", "-d", into.toString()));
    all.addAll(arguments);
    Run javac = jdk.tool("javac", all);
    assertThat(javac.status()).as(javac.err()).isZero();
  }

  @ParameterizedTest(name = "{0}, class files of {1}")
  @MethodSource("releases")
  void classFilesOfEveryRelease(Jdk jdk, int release, @TempDir Path classes) {
    compile(
        jdk,
        classes,
        List.of("--release", "" + release, SOURCES + "Shapes.java", SOURCES + "Monitors.java"));

    Run shapes =
        same(jdk, WEAVE, POLLING, "-cp", classes.toString(), "programs.Shapes", "" + release);
    shapes.assertMostlyElided(
        "Shapes.lookUp",
        "Shapes.iterate",
        "Shapes.snapshot",
        "Shapes.lambdas",
        "Shapes.dispatch",
        "Shapes.reads",
        "Shapes.reenters",
        "Shapes.initializes");
    assertThat(shapes.section("Shapes.touch")).contains("writes LinkedHashMap");
    assertThat(shapes.section("Shapes.update")).contains("writes TreeMap");
    assertThat(shapes.section("Shapes.effects"))
        .contains("writes Shapes.published", "calls PrintStream.println");
    assertThat(shapes.section("Shapes.initializes")).contains("initializes programs.Shapes$Late");
    assertThat(shapes.section("Shapes.failsReading")).contains("throws NoSuchElementException");
    assertThat(shapes.section("Shapes.enter")).contains("not woven: returns without unlocking");

    Run monitors = same(jdk, WEAVE, POLLING, "-cp", classes.toString(), "programs.Monitors");
    monitors.assertMostlyElided("Mailbox.size", "Account.balance");
    assertThat(monitors.section("Mailbox.take")).doesNotContain("not woven");
    assertThat(monitors.section("Monitors.addInterest"))
        .contains("writes Monitors$Account.balance");
    assertThat(monitors.section("Leaky.holdsLeaked")).contains("not woven");
    assertThat(monitors.section("Shared.innerSeesHold")).contains("not woven");
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void aModularApplicationWithItsOwnCopyOfTheLibrary(Jdk jdk, @TempDir Path folder)
      throws Exception {
    String library = Path.of("../core/target/classes").toAbsolutePath().toString();
    Path descriptor =
        Files.writeString(
            folder.resolve("module-info.java"), "module app { requires dev.homefree; }");
    String jspecify =
        Path.of(Nullable.class.getProtectionDomain().getCodeSource().getLocation().toURI())
            .toString();
    Path classes = folder.resolve("app");
    compile(
        jdk,
        classes,
        List.of(
            "-p",
            library + File.pathSeparator + jspecify,
            descriptor.toString(),
            SOURCES + "Modern.java"));

    same(jdk, WEAVE, "-p", classes + File.pathSeparator + library, "-m", "app/programs.Modern")
        .assertMostlyElided("Modern.describe", "Counter.peek");
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void withBufferedWrites(Jdk jdk) {
    same(
            jdk,
            WEAVE,
            BUFFERING,
            "-cp",
            System.getProperty("java.class.path"),
            "programs.Shapes",
            "2")
        .assertMostlyElided("Shapes.update", "Shapes.primitives", "Shapes.iterate");
  }

  @ParameterizedTest
  @CsvSource({"hle-scm, mcs", "hle, ttas", "sle, ticket", "standard, clh"})
  void onTheEmulatedMachine(String scheme, String lock) {
    String options = WEAVE + ",machine=haswell,scheme=" + scheme + ",lock=" + lock;
    String classPath = System.getProperty("java.class.path");
    Run shapes = same(Jdk.CURRENT, options, "-cp", classPath, "programs.Shapes", "1");
    same(Jdk.CURRENT, options, "-cp", classPath, "programs.Monitors");

    // Only a machine lets a section that writes commit without the lock.
    assertThat(shapes.count("Shapes.update", "elided") > 0).isEqualTo(!scheme.equals("standard"));
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void guavasMapAndListSuites(Jdk jdk) {
    for (String mode : List.of(POLLING, BUFFERING)) {
      Run run =
          jdk.java(
              WEAVE,
              List.of(mode, "-cp", System.getProperty("java.class.path"), "programs.GuavaSuites"));

      assertThat(run.output()).matches("\\d{4} run, 0 failed\\s");
      assertThat(run.count("Guard.section", "elided"))
          .isGreaterThan(run.count("Guard.section", "locked"))
          .isGreaterThan(10_000);
    }
  }

  @Test
  void substitutedLocksKeepTheRestOfTheirBehaviour() {
    Run run =
        same(
            Jdk.CURRENT,
            WEAVE,
            "-cp",
            System.getProperty("java.class.path"),
            "programs.LockMethods");

    assertThat(run.count("LockMethods.difference", "elided")).isPositive();
  }

  @Test
  void aLibraryFromMavenCentral() {
    same(
            Jdk.CURRENT,
            "include=org.jgrapht",
            "-cp",
            System.getProperty("java.class.path"),
            "programs.Library")
        .assertMostlyElided("AsSynchronizedGraph.containsEdge");
  }
}
