package dev.homefree.bench.jmh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.loops.generated.Streamable;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class LoopSuiteTest {
  @ParameterizedTest
  @ValueSource(strings = {"ledger", "sparse", "sparse-distinct", "scratch", "chase"})
  void everyAdmittedSchemeGivesThePlainLoopsMemory(String workload) {
    var cell = new LoopCell(workload, 50, 100_000);
    LoopJob reference = cell.newJob();
    reference.runPlain(LoopJob.WHOLE);
    LoopJob job = cell.newJob();

    assertThat(job instanceof Streamable).isEqualTo(cell.admits(LoopCell.STREAM));
    for (String scheme : LoopCell.SCHEMES.stream().filter(cell::admits).toList()) {
      job.reset();
      LoopBenchmark.runnerOf(job, scheme).run();
      job.verifyAgainst(reference);
    }
  }

  @Test
  void parametersNarrowTheCellsOrReplaceTheirValues() {
    assertThat(labels("-p size=2"))
        .containsExactly("ledger:2:5000:sequential", "ledger:2:5000:adaptive");
    assertThat(labels("-p workload=sparse -p work=25,50 -p scheme=adaptive"))
        .containsExactly("sparse:1000000:25:adaptive", "sparse:1000000:50:adaptive");
  }

  @Test
  void summaryDividesByThePlainLoopOfTheSameCell() {
    var throughputs = new LinkedHashMap<String, Double>();
    throughputs.put("ledger:2:50:sequential", 10.0);
    throughputs.put("ledger:2:50:adaptive", 9.0);
    throughputs.put("scratch:16:0:sequential", 4.0);
    throughputs.put("scratch:16:0:adaptive", 6.0);
    throughputs.put("scratch:16:0:parallel-stream", 8.0);
    var out = new StringWriter();

    LoopSuite.summarise(throughputs, new PrintWriter(out, true));

    assertThat(out.toString().lines().map(line -> line.replaceAll(" +", " ")))
        .containsSequence("ledger 2 50 0.90x -", "scratch 16 0 1.50x 2.00x");
  }

  private static List<String> labels(String arguments) {
    return LoopSuite.labels(Suite.parse(List.of(arguments.split(" ")), LoopCell.SCHEMES));
  }
}
