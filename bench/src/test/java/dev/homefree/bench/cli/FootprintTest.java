package dev.homefree.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class FootprintTest {
  @Test
  void countsSsca2sAccessesAndLeavesTheRowAlone() {
    String command = "run ssca2 --scale 5 --simulate --format json";
    JsonObject row = Invocation.of(command + " --footprint").json().get(0);
    JsonObject footprint = row.remove("footprint").getAsJsonObject();

    // One load and two stores, and a second load once a vertex's slots are full.
    assertThat(footprint.get("accesses").getAsDouble()).isStrictlyBetween(3.0, 4.0);
    assertThat(footprint.get("accessesMax").getAsInt()).isEqualTo(4);
    assertThat(footprint.get("readLinesMax").getAsInt()).isEqualTo(2);
    assertThat(footprint.get("writtenLinesMax").getAsInt()).isEqualTo(2);
    row.addProperty("command", "homefree " + command);
    assertThat(row).isEqualTo(Invocation.of(command).json().get(0));
  }

  @Test
  void chargesWorkOnceAndFindsNoWriteInLookups() {
    JsonObject idle = lookups(0);

    assertThat(idle.get("writtenLinesMax").getAsInt()).isZero();
    assertThat(lookups(1000).get("sectionCycles").getAsDouble())
        .isBetween(6000.0, 6000 + 2 * idle.get("sectionCycles").getAsDouble());
  }

  @ParameterizedTest
  @CsvSource({"ssca2, needs --simulate", "ledger --simulate, no critical sections"})
  void refusesWhatItCannotMeasure(String options, String cause) {
    Invocation run = Invocation.of("run " + options + " --footprint");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("--footprint", cause).hasLineCount(1);
  }

  private static JsonObject lookups(int work) {
    String command = "run rbtree --simulate --footprint --format json --updates 0 --ops 50 --work ";
    return Invocation.of(command + work).json().get(0).getAsJsonObject("footprint");
  }
}
