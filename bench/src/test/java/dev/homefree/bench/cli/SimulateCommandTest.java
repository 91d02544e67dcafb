package dev.homefree.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class SimulateCommandTest {
  private static JsonObject row(String options) {
    Invocation run = Invocation.of("run " + options + " --simulate --format json");
    assertThat(run.status()).as(run.err()).isZero();
    return run.json().get(0);
  }

  private static long cycles(String options) {
    return row(options).get("cycles").getAsLong();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rbtree --size 16 --ops 300 --threads 4 --scheme hle,sequential --lock mcs --report",
        "hashtable --ops 200 --threads 64 --format csv",
        "labyrinth --size 12 --format json",
        "ledger --size 8 --ops 200 --work 10 --threads 3 --scheme tls,sequential --report"
      })
  void theSeedAloneDecidesTheOutput(String options) {
    Invocation first = Invocation.of("run " + options + " --simulate");

    assertThat(first.status()).as(first.err()).isZero();
    assertThat(Invocation.of("run " + options + " --simulate")).isEqualTo(first);
    assertThat(Invocation.of("run " + options + " --simulate --seed 2").out())
        .isNotEqualTo(first.out());
  }

  @Test
  void aRowHasCyclesAndNoWallClock() {
    JsonObject row = row("rbtree --ops 101 --threads 3");

    assertThat(row.keySet()).contains("cycles").doesNotContain("opsPerSecond");
    assertThat(row.get("scheme").getAsString()).isEqualTo("hle-scm");
    assertThat(row.get("operations").getAsLong()).isEqualTo(101);
    assertThat(row.get("speculative").getAsLong() + row.get("nonSpeculative").getAsLong())
        .isEqualTo(101);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rbtree", "sparse --size 64"})
  void workCostsSixCyclesARound(String workload) {
    String baseline = workload + " --scheme sequential --profile ideal --ops 100";

    assertThat(cycles(baseline + " --work 50") - cycles(baseline)).isEqualTo(100 * 50 * 6);
  }

  @Test
  void theTextbookTreeAbortsMoreAndIsTheXeonsDefault() {
    String options = "rbtree --profile xeon --updates 100 --ops 600";
    JsonObject textbook = row(options);
    JsonObject frugal = row(options + " --tree frugal");

    assertThat(textbook.get("tree").getAsString()).isEqualTo("textbook");
    assertThat(textbook.get("attemptsPerOp").getAsDouble())
        .isGreaterThan(frugal.get("attemptsPerOp").getAsDouble() + 0.1);
  }

  @ParameterizedTest
  @CsvSource({
    "rbtree --seconds 1, --seconds",
    "rbtree --scheme adaptive, --scheme adaptive",
    "rbtree --scheme reentrant, --scheme reentrant",
    "ledger --scheme adaptive, --scheme adaptive",
    "rbtree --threads 65, --threads",
    "rbtree --tree oak, --tree"
  })
  void refusesWhatCannotBeSimulated(String options, String named) {
    Invocation run = Invocation.of("run " + options + " --simulate");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(named).hasLineCount(1);
    assertThat(run.out()).isEmpty();
  }
}
