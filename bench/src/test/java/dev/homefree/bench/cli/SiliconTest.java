package dev.homefree.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Two simulated {@code xeon} cores against two real ones, on the rows that speculate. */
class SiliconTest {
  private static final Path MEASURED = Path.of("../../shared/data/silicon/elision.csv");

  @Test
  @Timeout(180)
  void attemptsAndTheNonSpeculativeFractionMatch() throws IOException {
    assumeTrue(Files.exists(MEASURED));
    List<String> rows =
        Files.readAllLines(MEASURED).stream().filter(row -> row.contains(",hle")).toList();
    assertThat(rows).isNotEmpty();
    for (String row : rows) {
      String[] field = row.split(",", -1);
      // With lookups only, an avalanche waits for a spurious abort, so those rows run longer.
      int operations = field[3].equals("0") ? 30_000 : field[3].equals("20") ? 20_000 : 4_000;
      JsonObject ours =
          Invocation.of(
                  "run rbtree --simulate --profile xeon --threads 2 --format json --lock %s --scheme %s --size %s --updates %s --ops %d"
                      .formatted(field[0], field[1], field[2], field[3], operations))
              .json()
              .get(0);

      assertThat(ours.get("attemptsPerOp").getAsDouble())
          .as(row)
          .isCloseTo(Double.parseDouble(field[5]), withinPercentage(25));
      assertThat(ours.get("nonSpeculative").getAsDouble() / operations)
          .as(row)
          .isCloseTo(Double.parseDouble(field[6]), within(0.15));
    }
  }
}
