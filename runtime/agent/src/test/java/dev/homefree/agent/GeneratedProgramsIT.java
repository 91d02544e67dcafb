package dev.homefree.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.V11;
import static org.objectweb.asm.Opcodes.V17;
import static org.objectweb.asm.Opcodes.V1_1;
import static org.objectweb.asm.Opcodes.V1_4;
import static org.objectweb.asm.Opcodes.V1_5;
import static org.objectweb.asm.Opcodes.V1_6;
import static org.objectweb.asm.Opcodes.V1_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;

/**
 * Seeded random programs give the same results with and without the agent, in class files of many
 * versions. {@code -Dhomefree.generated.seed} and {@code -Dhomefree.generated.count} choose others.
 */
@Timeout(600)
class GeneratedProgramsIT {
  private static final int[] VERSIONS = {V1_1, V1_4, V1_5, V1_6, V1_8, V11, V17};
  private static final int FIRST_SEED = Integer.getInteger("homefree.generated.seed", 0);
  private static final int COUNT = Integer.getInteger("homefree.generated.count", 8);

  @TempDir static Path classes;

  private static final List<String> COMMAND = new ArrayList<>();
  private static List<String> expected;

  @BeforeAll
  static void generate() throws IOException {
    List<String> javac =
        new ArrayList<>(List.of("--release", "8", "-nowarn", "-cp", Jdk.CLASS_PATH));
    COMMAND.addAll(
        List.of("-cp", classes + File.pathSeparator + Jdk.CLASS_PATH, "programs.Replay"));
    for (int seed = FIRST_SEED; seed < FIRST_SEED + COUNT; seed++) {
      String name = "Seed" + seed;
      javac.add(
          Files.writeString(
                  classes.resolve(name + ".java"), new ProgramGenerator(name, seed).source())
              .toString());
      COMMAND.add("generated." + name);
    }
    Jdk.CURRENT.compile(classes, javac);
    for (int seed = FIRST_SEED; seed < FIRST_SEED + COUNT; seed++) {
      setVersion(
          classes.resolve("generated/Seed" + seed + ".class"), VERSIONS[seed % VERSIONS.length]);
    }
    expected = Jdk.CURRENT.java("", COMMAND).output().lines().toList();
  }

  /** Stack maps are optional in Java 6's files, and unknown before. */
  private static void setVersion(Path file, int version) throws IOException {
    ClassWriter writer = new ClassWriter(0);
    ClassVisitor versioned =
        new ClassVisitor(ASM9, writer) {
          @Override
          public void visit(
              int old,
              int access,
              String name,
              String signature,
              String parent,
              String[] interfaces) {
            super.visit(version, access, name, signature, parent, interfaces);
          }
        };
    new ClassReader(Files.readAllBytes(file))
        .accept(versioned, (char) version <= V1_6 ? ClassReader.SKIP_FRAMES : 0);
    Files.write(file, writer.toByteArray());
  }

  static Stream<Arguments> modes() throws IOException {
    return Jdk.all()
        .flatMap(
            jdk ->
                Stream.of(jdk.equals(Jdk.CURRENT) ? "POLLING" : "REHEARSING", "BUFFERING")
                    .map(mode -> Arguments.of(jdk, mode)));
  }

  @ParameterizedTest
  @MethodSource("modes")
  void resultsAreTheSameAndLinearizable(Jdk jdk, String mode) {
    Run run = jdk.pinned(mode, "include=generated", COMMAND);

    assertThat(expected).hasSize(COUNT).allMatch(line -> line.endsWith("mismatches 0"));
    assertThat(run.output().lines()).containsExactlyElementsOf(expected);
    for (int seed = FIRST_SEED; seed < FIRST_SEED + COUNT; seed++) {
      assertThat(run.count("Seed" + seed + ".m*", "elided")).as("seed %d", seed).isGreaterThan(500);
    }
  }

  /** The JIT gives up on a method whose monitors it cannot pair, and says so in this log. */
  @Test
  void weavingUnbalancesNoMonitor() {
    List<String> command =
        new ArrayList<>(
            List.of("-Xlog:monitormismatch=info", "-Xbatch", "-XX:CompileThresholdScaling=0.1"));
    command.addAll(COMMAND);

    assertThat(mismatched(Jdk.CURRENT.pinned("POLLING", "include=generated", command)))
        .isSubsetOf(mismatched(Jdk.CURRENT.java("", command)));
  }

  private static Set<String> mismatched(Run run) {
    assertThat(run.output()).contains("mismatches 0");
    return Pattern.compile("Monitor mismatch in method +(\\S+)")
        .matcher(run.output())
        .results()
        .map(match -> match.group(1))
        .collect(Collectors.toSet());
  }
}
