package dev.homefree.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
import programs.GuavaSuites;

/** The same programs print the same with and without the agent, and their sections are elided. */
@Timeout(120)
class DifferentialIT {
  private static final String WEAVE = "include=programs,monitors=programs.Monitors$Account";
  private static final String SOURCES = "src/test/java/programs/";

  static Stream<Arguments> releases() throws IOException {
    return Jdk.all().map(jdk -> Arguments.of(jdk, jdk.feature() == 25 ? 25 : 8));
  }

  @ParameterizedTest(name = "{0}, class files of {1}")
  @MethodSource("releases")
  void sectionsOfManyShapes(Jdk jdk, int release, @TempDir Path classes) {
    jdk.compile(
        classes,
        List.of("--release", "" + release, SOURCES + "Shapes.java", SOURCES + "Monitors.java"));

    Run shapes =
        jdk.same(
            "POLLING", WEAVE, List.of("-cp", classes.toString(), "programs.Shapes", "" + release));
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
    assertThat(shapes.section("Shapes.effects")).contains("writes volatile Shapes.published");
    assertThat(shapes.section("Shapes.initializes")).contains("initializes programs.Shapes$Late");
    assertThat(shapes.section("Shapes.failsReading"))
        .contains("throws java.util.NoSuchElementException");

    Run monitors =
        jdk.same("POLLING", WEAVE, List.of("-cp", classes.toString(), "programs.Monitors"));
    monitors.assertMostlyElided("Mailbox.size", "Account.balance");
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
    jdk.compile(
        classes,
        List.of(
            "-p",
            library + File.pathSeparator + jspecify,
            descriptor.toString(),
            SOURCES + "Modern.java"));

    jdk.same(
            "POLLING",
            WEAVE,
            List.of("-p", classes + File.pathSeparator + library, "-m", "app/programs.Modern"))
        .assertMostlyElided("Counter.peek");
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void withBufferedWrites(Jdk jdk) {
    jdk.same("BUFFERING", WEAVE, List.of("-cp", Jdk.CLASS_PATH, "programs.Shapes", "2"))
        .assertMostlyElided("Shapes.update", "Shapes.primitives", "Shapes.iterate");
  }

  @ParameterizedTest
  @CsvSource({"hle-scm, mcs", "hle, ttas", "sle, ticket", "standard, clh"})
  void onTheEmulatedMachine(String scheme, String lock) {
    String options = WEAVE + ",machine=haswell,scheme=" + scheme + ",lock=" + lock;
    String classPath = Jdk.CLASS_PATH;
    Run shapes =
        Jdk.CURRENT.same("POLLING", options, List.of("-cp", classPath, "programs.Shapes", "1"));
    if (scheme.equals("hle-scm")) {
      Jdk.CURRENT.same("POLLING", options, List.of("-cp", classPath, "programs.Monitors"));
    }

    // The standard scheme sends every section to the lock.
    assertThat(shapes.count("Shapes.update", "elided") > 0).isEqualTo(!scheme.equals("standard"));
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void guavasMapAndListSuites(Jdk jdk) {
    for (String mode :
        jdk.equals(Jdk.CURRENT) ? List.of("POLLING", "BUFFERING") : List.of("POLLING")) {
      Run run = jdk.pinned(mode, WEAVE, Jdk.command(GuavaSuites.class));

      assertThat(run.output()).matches("\\d{4} run, 0 failed\\s");
      assertThat(run.count("Guard.section", "elided"))
          .isGreaterThan(run.count("Guard.section", "locked"))
          .isGreaterThan(10_000);
    }
  }

  @Test
  void locksKeepTheRestOfTheirBehaviour() {
    Run run =
        Jdk.CURRENT.same("POLLING", WEAVE, List.of("-cp", Jdk.CLASS_PATH, "programs.LockMethods"));

    assertThat(run.count("LockMethods.difference", "elided")).isPositive();
  }

  @Test
  void aLibraryFromMavenCentral() {
    Jdk.CURRENT
        .same("POLLING", "include=org.jgrapht", List.of("-cp", Jdk.CLASS_PATH, "programs.Library"))
        .assertMostlyElided("AsSynchronizedGraph.containsEdge");
  }
}
