package dev.homefree.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.homefree.bench.Names;
import dev.homefree.bench.run.LocalHarness;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.bench.run.scheme.Synchronization;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunCommandTest {
  private static final String ALL_SCHEMES = String.join(",", Synchronization.schemeNames());

  @ParameterizedTest
  @ValueSource(strings = {"rbtree", "hashtable", "labyrinth"})
  void everyWorkloadVerifiesUnderEverySchemeAndLock(String workload) {
    String locks = String.join(",", Names.all(LockKind.class));
    Invocation run =
        Invocation.of(
            "run %s --scheme %s --lock %s --size 24 --updates 50 --ops 4000 --format json"
                .formatted(workload, ALL_SCHEMES, locks));

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.json())
        .hasSizeGreaterThan(Synchronization.schemeNames().size())
        .allSatisfy(
            row -> {
              assertThat(row.get("verified").getAsBoolean()).isTrue();
              assertThat(row.get("speculative").getAsLong() + row.get("nonSpeculative").getAsLong())
                  .as("sections of %s", row)
                  .isEqualTo(row.get("operations").getAsLong());
            });
  }

  @Test
  void oneThreadGivesTheSameAnswersUnderEveryScheme() {
    Invocation run =
        Invocation.of("run rbtree --threads 1 --ops 3000 --format json --scheme " + ALL_SCHEMES);

    assertThat(run.json()).hasSameSizeAs(Synchronization.schemeNames());
    assertThat(run.json().stream().map(row -> row.get("result")).distinct()).hasSize(1);
  }

  @Test
  void jsonHasTheDocumentedFieldsAndNothingElseIsPrinted() {
    Invocation run = Invocation.of("run hashtable --scheme reentrant --ops 101 --format json");

    assertThat(run.err()).isEmpty();
    assertThat(run.json()).hasSize(1);
    JsonObject row = run.json().get(0);
    assertThat(String.join(" ", row.keySet()))
        .isEqualTo(
            "workload scheme lock profile threads size updates work operations opsPerSecond"
                + " speculative nonSpeculative aborts attemptsPerOp verified result seed settings command input inputSha256");
    assertThat(row.get("lock").isJsonNull()).isTrue();
    assertThat(row.get("nonSpeculative").getAsLong()).isEqualTo(101);
    assertThat(row.get("attemptsPerOp").getAsDouble()).isEqualTo(1);
    assertThat(row.getAsJsonObject("aborts").get("conflict").getAsLong()).isZero();
  }

  @Test
  void listsMultiplyOnlyWhereTheyMatter() {
    Invocation run =
        Invocation.of(
            "run rbtree --scheme sequential,adaptive,HLE --lock ttas,mcs --threads 1,2 --ops 10"
                + " --format json");

    assertThat(run.json())
        .map(row -> row.get("scheme").getAsString() + " " + row.get("lock") + row.get("threads"))
        .containsExactly(
            "sequential null1",
            "adaptive null1",
            "hle \"ttas\"1",
            "hle \"mcs\"1",
            "adaptive null2",
            "hle \"ttas\"2",
            "hle \"mcs\"2");
  }

  @Test
  void csvHasOneHeaderAndFlatColumns() throws IOException {
    Invocation run = Invocation.of("run labyrinth --size 4,8 --scheme reentrant --format csv");

    List<CSVRecord> rows =
        CSVFormat.DEFAULT
            .builder()
            .setHeader()
            .get()
            .parse(new StringReader(run.out()))
            .getRecords();

    assertThat(rows).map(row -> row.get("result.paths")).containsExactly("4", "8");
    assertThat(rows).allMatch(CSVRecord::isConsistent);
    assertThat(rows.get(0).toMap()).containsEntry("lock", "").containsEntry("aborts.conflict", "0");
  }

  @Test
  void tableAlignsItsColumns() {
    List<String> lines =
        Invocation.of("run rbtree --scheme reentrant,hle --size 2,2000 --ops 10")
            .out()
            .lines()
            .toList();

    assertThat(lines).hasSize(5);
    assertThat(lines.get(0)).startsWith("scheme     lock  threads  size  updates");
    assertThat(lines.get(1)).startsWith("reentrant  -           2     2       20").endsWith("yes");
    assertThat(lines.get(4)).startsWith("hle        ttas        2  2000       20").endsWith("yes");
  }

  @Test
  void reportStaysOutOfMachineReadableOutput() {
    String command = "run rbtree --scheme reentrant,hle --ops 100 --report";
    Invocation table = Invocation.of(command);
    Invocation json = Invocation.of(command + " --format json");

    assertThat(table.out()).contains("rbtree hle lock=ttas").doesNotContain("rbtree reentrant");
    assertThat(json.json()).hasSize(2);
    assertThat(json.err()).contains("rbtree hle lock=ttas");
  }

  @Test
  void namesTheOptionsThatAWorkloadIgnores() {
    Invocation run = Invocation.of("run labyrinth --size 8 --ops 1 --updates 0,20 --format json");

    assertThat(run.err().lines()).containsExactly("homefree: labyrinth ignores --updates, --ops");
    assertThat(run.json()).map(row -> row.get("operations").getAsInt()).containsExactly(8);
  }

  @Test
  void showsProgressOnATerminal() {
    Invocation run = Invocation.of(new LocalHarness(), true, "run", "rbtree", "--ops", "10");

    assertThat(run.err()).contains("[1/1] rbtree adaptive").endsWith("\r\033[K");
    assertThat(run.out()).doesNotContain("[1/1]");
  }
}
