package dev.homefree.bench.jmh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.bench.workload.LoopJob;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(60)
class MechanismSuiteTest {
  @ParameterizedTest
  @EnumSource(Mechanism.class)
  void everyMechanismGivesThePlainLoopsMemory(Mechanism mechanism) {
    var cell = new LoopCell(mechanism.needsMachine() ? "ledger" : "orders", 20, 5000);
    LoopJob reference = cell.newJob();
    reference.runPlain(50);
    LoopJob job = cell.newJob();

    assertThat(job.runOn(mechanism.newLoop(), 50)).isEqualTo(50);
    job.verifyAgainst(reference);
  }

  @Test
  void machinesRunOnOneCellUnlessNamed() {
    assertThat(labels())
        .hasSize(15)
        .filteredOn(label -> label.endsWith("forwarding"))
        .containsExactly("ledger:100:5000:forwarding");
    assertThat(labels("-p", "workload=orders", "-p", "scheme=forwarding"))
        .containsExactly("orders:10000:8400:forwarding");
  }

  @Test
  void summaryPutsSquashesBesideTheRatio() {
    var out = new StringWriter();

    MechanismSuite.summarise(
        Map.of("ledger:2:50:sequential", 10.0, "ledger:2:50:none", 15.0),
        Map.of("ledger:2:50:none", 0.025),
        new PrintWriter(out, true));

    assertThat(out.toString().replaceAll(" +", " ")).contains("ledger 2 50 fast none 1.50x 25");
  }

  private static List<String> labels(String... arguments) {
    return MechanismSuite.labels(Suite.parse(List.of(arguments), MechanismSuite.SCHEMES));
  }
}
