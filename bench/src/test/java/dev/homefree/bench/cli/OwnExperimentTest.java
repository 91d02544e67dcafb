package dev.homefree.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.bench.run.LocalHarness;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A user's own workload, lock, retry policy and machine. */
class OwnExperimentTest {
  private static final String EXAMPLES = "../examples/src/main/java/dev/homefree/examples/";
  private static final String SHORT = "run rbtree --simulate --size 16 --ops 200 ";

  @TempDir Path folder;

  /** Found on the class path. */
  static final class Racy implements dev.homefree.experiment.Workload {
    private final TxLong count = new TxLong(0);
    private long steps;

    @Override
    public boolean step(dev.homefree.experiment.Worker worker) {
      long seen = worker.call(count::get);
      worker.run(tx -> count.set(tx, seen + 1));
      steps++;
      return true;
    }

    @Override
    public void verify() {
      if (count.get(Tx.plain()) != steps) {
        throw new AssertionError("lost an update");
      }
    }
  }

  private static List<String> column(Invocation run, String field) {
    assertThat(run.status()).as(run.err()).isZero();
    return run.json().stream().map(row -> row.get(field).getAsString()).toList();
  }

  @Test
  void theExamplesGetSweepsPagesAndTraces() throws IOException {
    Path page = folder.resolve("page.html");
    String command =
        "run %1$sTransfers.java --simulate --ops 300 --threads 4 --size 2,64 --scheme hle,%1$sBackoff.java --lock %1$sOwnerIdLock.java --format json --html %2$s --trace %3$s"
            .formatted(EXAMPLES, page, folder.resolve("trace.json"));
    Invocation run = Invocation.of(command);
    assertThat(column(run, "scheme")).containsExactly("hle", "Backoff", "hle", "Backoff");
    assertThat(column(run, "lock")).containsOnly("OwnerIdLock");
    assertThat(column(run, "command")).containsOnly("homefree " + command);
    assertThat(run.json().get(3).get("speculative").getAsLong()).isGreaterThan(250);
    assertThat(Files.readString(page))
        .contains("Transfers", "Made by: homefree run", "class='timeline'");
  }

  @Test
  void aLoopIsCheckedAgainstItsSequentialRun() {
    Invocation run =
        Invocation.of(
            "run "
                + EXAMPLES
                + "Histogram.java --simulate --threads 1 --scheme sequential,tls --set tls.detector=coherence,table --format json");
    assertThat(column(run, "verified")).containsExactly("true", "true", "true");
  }

  @Test
  void aWrongResultFailsVerification() {
    Invocation run =
        Invocation.of("run " + Racy.class.getName() + " --simulate --ops 100 --threads 1,4");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err())
        .hasLineCount(1)
        .contains("threads=4", "lost an update at OwnExperimentTest.java:");
  }

  @Test
  void aCompileErrorNamesItsLine() throws IOException {
    Path source =
        Files.writeString(folder.resolve("Broken.java"), "class Broken {\n  int x = y;\n}\n");
    Invocation run = Invocation.of("run " + source);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).hasLineCount(1).contains("Broken.java:2: cannot find symbol");
  }

  @Test
  void aProfilesFileIsTheSameAsItsKeys() throws IOException {
    Path file =
        Files.writeString(folder.resolve("slow"), "# far memory\nbase = xeon\ncost.memory = 300\n");
    List<String> swept =
        column(
            Invocation.of(SHORT + "--format json --profile xeon --set cost.memory=0,300"),
            "cycles");
    assertThat(column(Invocation.of(SHORT + "--format json --profile xeon," + file), "cycles"))
        .isEqualTo(swept)
        .doesNotHaveDuplicates();
    assertThat(Invocation.of("list --profile " + file).out())
        .containsPattern("cost.memory +300")
        .containsPattern("cache.ways +12");
  }

  @Test
  void aKeyMultipliesOnlyTheSchemesThatItBearsOn() {
    Invocation run =
        Invocation.of(
            SHORT + "--format json --scheme hle,hle-scm --set lock.retries=0,10 --set tls.nodes=2");
    assertThat(column(run, "scheme")).containsExactly("hle", "hle-scm", "hle-scm");
    assertThat(run.err()).contains("ignores --set tls.nodes");
  }

  @Test
  void seedsAreRowsInJsonAndARangeInTheTable() {
    LongSummaryStatistics cycles =
        column(Invocation.of(SHORT + "--seed 1,2,3 --format json"), "cycles").stream()
            .mapToLong(Long::parseLong)
            .summaryStatistics();
    assertThat(cycles.getCount()).isEqualTo(3);
    assertThat(Invocation.of(SHORT + "--seed 1,2,3").out())
        .hasLineCount(2)
        .contains(
            String.format(
                Locale.ROOT,
                "%,.0f (%,d to %,d)",
                cycles.getAverage(),
                cycles.getMin(),
                cycles.getMax()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "rbtree --set cost.memroy=3|the nearest is cost.memory",
        "rbtree --set ways=3|the nearest is cache.ways",
        "rbtree --set cost.memory|KEY=VALUE",
        "rbtree --set cost.hit=0|cost.hit=0",
        "rbtree --set cache.sets=many|cache.sets must be a number",
        "rbtree --simulate --set cost.request=999|cost.transfer",
        "rbtree --simulate --scheme tcc --set chunk.arbiters=2|arbiters is a setting",
        "ledger --simulate --set tls.merge=lazy|merge is a setting",
        "rbtree --profile pom.xml|pom.xml:1: there is no key",
        "java.lang.String|must have one class that implements",
        "Absent.java|no such file",
        "rbtree --class-path absent|--class-path"
      })
  void aMistakeIsRefusedInOneLine(String options, String message) {
    Invocation run = Invocation.of("run " + options);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).hasLineCount(1).contains(message);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void aClosedPipeEndsQuietly() {
    var closed = new PrintWriter(new StringWriter());
    closed.close();
    var err = new StringWriter();
    assertThat(
            Main.execute(
                new Console(closed, new PrintWriter(err, true), false, true),
                new LocalHarness(),
                "list"))
        .isZero();
    assertThat(err.toString()).isEmpty();
  }
}
