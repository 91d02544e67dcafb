package dev.homefree.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.homefree.bench.Names;
import dev.homefree.machine.ChunkEvent;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ChunkSchemesTest {
  private static final String RUN = "run rbtree --simulate --size 32 --ops 100 --threads 4 ";

  @Test
  void onlyBulkIsMultipliedByCommitAndEveryRowHasTheSameFields() {
    String command =
        RUN + "--scheme hle,tcc,bulk --commit arbiter,scalablebulk,bulkcommit --format json";
    Invocation run = Invocation.of(command);
    List<JsonObject> rows = run.json();

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(rows)
        .map(row -> row.get("commit").isJsonNull() ? "none" : row.get("commit").getAsString())
        .containsExactly("none", "token", "arbiter", "scalablebulk", "bulkcommit");
    assertThat(rows.stream().map(JsonObject::keySet).distinct()).hasSize(1);
    for (JsonObject row : rows.subList(1, rows.size())) {
      assertThat(row.get("commits")).isEqualTo(row.get("speculative"));
      assertThat(List.of("messages", "commitLatency", "stallTime"))
          .allMatch(field -> row.get(field).getAsLong() > 0);
    }
    assertThat(Invocation.of(command)).isEqualTo(run);
  }

  @Test
  void theReportListsEveryEvent() {
    assertThat(Invocation.of(RUN + "--scheme tcc --report").out())
        .contains(Names.all(ChunkEvent.class));
  }

  @Test
  void aBadOrUselessCommitIsNamed() {
    Invocation bad = Invocation.of(RUN + "--scheme bulk --commit token");

    assertThat(bad.status()).isEqualTo(2);
    assertThat(bad.err()).contains("--commit must be one of arbiter, scalablebulk, bulkcommit");
    assertThat(Invocation.of(RUN + "--scheme tcc --commit arbiter").err())
        .contains("--commit is ignored");
  }
}
