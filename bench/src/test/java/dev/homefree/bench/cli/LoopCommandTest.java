package dev.homefree.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.homefree.SquashCause;
import dev.homefree.bench.Names;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class LoopCommandTest {
  @ParameterizedTest
  @CsvSource({
    "ledger --size 2 --ops 600",
    "ledger --size 500 --ops 600",
    "sparse --size 50 --ops 600",
    "scratch --size 20 --ops 600",
    "chase --size 1 --ops 600",
    "chase --size 7 --ops 600 --epoch-size 5",
    "chase --size 1000 --ops 600",
    "colouring --size 600 --epoch-size 8"
  })
  void everySchemeGivesTheSequentialAnswer(String options) {
    Invocation run =
        Invocation.of(
            "run "
                + options
                + " --work 300 --scheme sequential,adaptive,tls --threads 2,3 --format json");

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.err()).isEmpty();
    assertThat(run.json())
        .hasSize(5)
        .allSatisfy(
            row -> {
              assertThat(row.get("verified").getAsBoolean()).isTrue();
              assertThat(row.get("operations").getAsLong()).isEqualTo(600);
              assertThat(row.get("speculative").getAsLong() + row.get("nonSpeculative").getAsLong())
                  .as("iterations of %s", row)
                  .isEqualTo(600);
            });
    assertThat(run.json().stream().map(row -> row.get("result")).distinct()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ledger", "sparse", "scratch", "chase", "colouring"})
  void workAndSeedReachTheResult(String workload) {
    String command = "run " + workload + " --size 40 --ops 100 --scheme sequential --format json ";

    assertThat(
            Stream.of("--work 0", "--work 1", "--work 2", "--work 2 --seed 2")
                .map(options -> Invocation.of(command + options).json().get(0).get("result")))
        .doesNotHaveDuplicates();
  }

  @Test
  void jsonHasTheDocumentedFields() {
    List<JsonObject> rows =
        Invocation.of("run ledger --ops 50 --scheme sequential,tls --epoch-size 4 --format json")
            .json();

    JsonObject plain = rows.get(0);
    JsonObject tls = rows.get(1);
    assertThat(String.join(" ", tls.keySet()))
        .isEqualTo(
            "workload scheme lock profile threads epochSize size work operations opsPerSecond"
                + " speculative nonSpeculative aborts attemptsPerOp verified result seed settings command input inputSha256");
    assertThat(tls.get("lock").isJsonNull()).isTrue();
    assertThat(tls.get("profile").getAsString()).isEqualTo("haswell");
    assertThat(tls.get("epochSize").getAsInt()).isEqualTo(4);
    assertThat(plain.get("attemptsPerOp").getAsDouble()).isEqualTo(1);
    assertThat(plain.getAsJsonObject("aborts").keySet())
        .isEqualTo(tls.getAsJsonObject("aborts").keySet())
        .containsExactlyElementsOf(Names.all(SquashCause.class));
  }

  @Test
  void namesTheOptionsThatAreIgnored() {
    assertThat(
            Invocation.of("run chase --size 9 --seconds 1 --updates 5 --scheme sequential").err())
        .contains("chase ignores --updates, --seconds");
    assertThat(Invocation.of("run colouring --size 9 --ops 1").err())
        .contains("colouring ignores --ops");
    assertThat(Invocation.of("run rbtree --ops 1 --epoch-size 2").err())
        .contains("rbtree ignores --epoch-size");
  }

  @Test
  void reportsOnEverySpeculativeLoop() {
    Invocation run = Invocation.of("run ledger --ops 50 --scheme sequential,adaptive,tls --report");

    assertThat(run.out())
        .containsPattern("ledger adaptive threads=2.*\\R  \\S")
        .containsPattern("ledger tls threads=2.*\\R  \\S")
        .doesNotContain("ledger sequential");
  }
}
