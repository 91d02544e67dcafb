package dev.homefree.bench.jmh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import dev.homefree.bench.workload.micro.sets.Mix;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.openjdk.jmh.annotations.Param;

class SuiteTest {
  private static final String CONTENDERS = "dev.homefree.bench.jmh.Contenders#names";
  private static final Mix MIX = new Mix(32, 60, 2, 5);

  private final StringWriter out = new StringWriter();
  private final RatioSummary summary = new RatioSummary();

  @ParameterizedTest
  @MethodSource(CONTENDERS)
  void everyContenderGivesTheBaselinesAnswers(String name) {
    Job expected = Contenders.newJob("reentrant-lock", MIX);
    Job actual = Contenders.newJob(name, MIX);

    runWorker(expected, 0);
    runWorker(actual, 0);

    actual.verify();
    assertThat(actual.result()).isEqualTo(expected.result());
  }

  @ParameterizedTest
  @MethodSource(CONTENDERS)
  void everyContenderKeepsTheTreeValidUnderContention(String name) {
    Job job = Contenders.newJob(name, MIX);

    CompletableFuture<Void> other = CompletableFuture.runAsync(() -> runWorker(job, 1));
    runWorker(job, 0);
    other.join();

    assertThatCode(job::verify).doesNotThrowAnyException();
  }

  @Test
  void theDefaultSchemesAreAllContenders() throws NoSuchFieldException {
    Param schemes = TreeBenchmark.Tree.class.getField("scheme").getAnnotation(Param.class);

    assertThat(schemes.value()).containsAll(Contenders.BASELINES).isSubsetOf(Contenders.names());
  }

  @Test
  void summaryDividesByTheBaselineOfTheSameCell() {
    var small = new Cell(2, 8, 0, 0);
    var busy = new Cell(1, 8, 100, 50);
    summary.add(small, "adaptive", 30);
    summary.add(small, "reentrant-lock", 12);
    summary.add(busy, "reentrant-lock", 4);
    summary.add(busy, "scala-stm", 1);

    summary.print(new PrintWriter(out, true));

    assertThat(out.toString().lines().skip(2))
        .containsExactly(
            "scheme          2:8:0  1:8:100:50",
            "adaptive        2.50x           -",
            "reentrant-lock  1.00x       1.00x",
            "scala-stm           -       0.25x");
  }

  @Test
  void summaryGivesTheMedianAndRangeAgainstTheFasterLock() {
    var cell = new Cell(2, 8, 0, 0, 100, false);
    for (double fork : List.of(8.0, 10.0, 30.0)) {
      summary.add(cell, "synchronized", fork);
      summary.add(cell, "reentrant-lock", 5);
    }

    summary.print(new PrintWriter(out, true));

    assertThat(out.toString()).contains("2:8:0+100", "1.00x (0.80-3.00)", "0.50x (0.50-0.50)");
  }

  @Test
  void summaryIsSilentWithoutTheBaseline() {
    summary.add(new Cell(2, 8, 0, 0), "adaptive", 30);

    summary.print(new PrintWriter(out, true));

    assertThat(out.toString()).isEmpty();
  }

  private static void runWorker(Job job, int index) {
    Worker worker = job.newWorker(index);
    for (int step = 0; step < 5_000; step++) {
      worker.step();
    }
  }
}
