package dev.homefree.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import programs.PlainLoops;

/**
 * Loops with plain bodies give the results of their sequential runs, and do speculate. {@code
 * -Dhomefree.generated.seed} and {@code -Dhomefree.generated.count} choose other generated ones.
 */
@Timeout(300)
class PlainLoopsIT {
  private static final int FIRST_SEED = Integer.getInteger("homefree.generated.seed", 0);
  private static final int COUNT = Integer.getInteger("homefree.generated.count", 12);
  private static final Pattern SHARE = Pattern.compile("([\\d.]+)% of them speculative");

  /**
   * Checks the lines that are not reports against a run without the agent, and returns the reports
   * by name.
   */
  private static Map<String, String> reportsOf(Jdk jdk, List<String> command) {
    List<String> woven = new ArrayList<>(List.of("-Xmx128m", "-XX:+ExitOnOutOfMemoryError"));
    woven.addAll(command);
    woven.add("reports");
    Map<Boolean, List<String>> lines =
        jdk.java("warmup=1000000", woven)
            .output()
            .lines()
            .collect(Collectors.partitioningBy(line -> line.startsWith("# ")));
    assertThat(lines.get(false))
        .containsExactlyElementsOf(jdk.java("", command).output().lines().toList());
    return lines.get(true).stream()
        .collect(
            Collectors.toMap(
                line -> line.substring(2).replaceFirst(" [\\d,]+ iterations.*", ""), line -> line));
  }

  private static double speculativeShare(String report) {
    MatchResult share = SHARE.matcher(report).results().findFirst().orElseThrow();
    return Double.parseDouble(share.group(1));
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.agent.Jdk#all")
  void handWrittenLoops(Jdk jdk) {
    Map<String, String> reports = reportsOf(jdk, Jdk.command(PlainLoops.class));
    for (String name :
        List.of("sums", "collections", "own collections", "jdk", "context", "effects", "stale")) {
      assertThat(speculativeShare(reports.get(name))).as(reports.get(name)).isPositive();
    }
    assertThat(reports.values()).noneMatch(report -> report.contains("cannot be copied"));
    assertThat(reports.get("sums")).doesNotContain("squashed");
    assertThat(reports.get("effects")).contains("waited until homefree");
    assertThat(reports.get("field")).contains("100.0%  PlainLoops$Account.balance:");
    assertThat(reports.get("array")).contains("100.0%  ledger:");
  }

  @Test
  void generatedLoops(@TempDir Path classes) throws IOException {
    Path source =
        Files.writeString(
            classes.resolve("Loops.java"), new LoopGenerator().source(FIRST_SEED, COUNT));
    Jdk.CURRENT.compile(classes, List.of("-cp", Jdk.CLASS_PATH, source.toString()));
    for (Jdk jdk : Jdk.all().toList()) {
      Map<String, String> reports =
          reportsOf(jdk, List.of("-cp", classes + File.pathSeparator + Jdk.CLASS_PATH, "Loops"));
      assertThat(reports.values())
          .hasSize(COUNT)
          .noneMatch(report -> report.contains("cannot be copied"));
      // In some, each iteration does depend on the one before.
      assertThat(reports.values().stream().filter(report -> speculativeShare(report) > 0))
          .as(reports.toString())
          .hasSizeGreaterThan(COUNT / 3);
    }
  }
}
