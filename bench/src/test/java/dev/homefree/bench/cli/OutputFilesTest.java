package dev.homefree.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.homefree.bench.run.LocalHarness;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class OutputFilesTest {
  private static final String AVALANCHE =
      "run rbtree --simulate --scheme hle --lock mcs --size 8 --updates 100 --ops 100 --threads 2,4";

  @TempDir Path folder;

  private static Invocation run(String command, String... more) {
    return Invocation.of(
        new LocalHarness(),
        false,
        Stream.concat(Stream.of(command.split(" ")), Stream.of(more)).toArray(String[]::new));
  }

  @Test
  void aSimulatedPageIsSelfContainedAndRepeatable() throws IOException {
    Path page = folder.resolve("page.html");
    Invocation first = run(AVALANCHE, "--html=" + page);
    String html = Files.readString(page);
    run(AVALANCHE, "--html=" + page);

    assertThat(first).isEqualTo(run(AVALANCHE));
    assertThat(Files.readString(page)).isEqualTo(html);
    assertThat(html)
        .contains("--threads", "Aborts by cause", "Hottest lines", "aborted by core")
        .doesNotContain("<script", "src=", "url(");
  }

  @Test
  void aFreeRunningPageHasNoTimeline() throws IOException {
    Path page = folder.resolve("page.html");

    assertThat(run("run ledger --ops 100 --scheme sequential,tls", "--html=" + page).status())
        .isZero();
    assertThat(Files.readString(page)).contains("Operations per second").doesNotContain("timeline");
  }

  @Test
  void theTraceHasASpanForEveryAbort() throws IOException {
    Path trace = folder.resolve("trace.json");
    long aborts =
        run(AVALANCHE + " --format json", "--trace=" + trace).json().stream()
            .flatMap(row -> row.getAsJsonObject("aborts").asMap().values().stream())
            .mapToLong(count -> count.getAsLong())
            .sum();
    JsonObject document = JsonParser.parseString(Files.readString(trace)).getAsJsonObject();

    assertThat(aborts).isPositive();
    assertThat(document.getAsJsonArray("traceEvents"))
        .filteredOn(event -> event.getAsJsonObject().get("name").getAsString().equals("aborted"))
        .hasSize((int) aborts);
  }

  /**
   * The Trace Event format: what each phase must have, and that a thread's complete events do not
   * partly overlap.
   */
  @Test
  void theTraceKeepsToItsSpecification() throws IOException {
    Path trace = folder.resolve("trace.json");
    assertThat(run(AVALANCHE, "--trace=" + trace).status()).isZero();
    Map<String, BigDecimal> busyUntil = new HashMap<>();
    for (JsonElement element :
        JsonParser.parseString(Files.readString(trace))
            .getAsJsonObject()
            .getAsJsonArray("traceEvents")) {
      JsonObject event = element.getAsJsonObject();
      String thread = event.get("pid").getAsInt() + "/" + event.get("tid").getAsInt();
      if (event.get("ph").getAsString().equals("M")) {
        assertThat(event.get("name").getAsString()).isIn("process_name", "thread_name");
        assertThat(event.getAsJsonObject("args").get("name").getAsString()).isNotEmpty();
        busyUntil.put(thread, BigDecimal.ZERO);
      } else {
        assertThat(event.get("ph").getAsString()).isEqualTo("X");
        assertThat(event.get("dur").getAsBigDecimal()).isNotNegative();
        BigDecimal start = event.get("ts").getAsBigDecimal();
        assertThat(start)
            .isGreaterThanOrEqualTo(
                busyUntil.put(thread, start.add(event.get("dur").getAsBigDecimal())));
      }
    }
    assertThat(busyUntil.values()).anyMatch(end -> end.signum() > 0);
  }

  @Test
  void refusesBeforeRunningAndLeavesFilesAlone() throws IOException {
    Path maze = Files.writeString(folder.resolve("maze"), "d 2 2 1");
    Path fresh = folder.resolve("fresh");

    assertRefused(run(AVALANCHE, "--html=" + fresh.resolve("page")), "no such directory");
    assertRefused(run(AVALANCHE, "--trace=" + folder), "is a directory");
    assertRefused(run(AVALANCHE, "--html=" + fresh, "--trace=" + fresh), "same file");
    assertRefused(run("run labyrinth", "--html=" + maze, "--input=" + maze), "same file");
    assertRefused(run("run rbtree", "--trace=" + fresh), "--trace needs --simulate");
    assertThat(maze).hasContent("d 2 2 1");
    assertThat(fresh).doesNotExist();
  }

  private static void assertRefused(Invocation run, String reason) {
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(reason).hasLineCount(1);
    assertThat(run.out()).isEmpty();
  }
}
