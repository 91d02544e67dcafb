package dev.homefree.bench.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.bench.run.scheme.Hardware;
import dev.homefree.bench.run.scheme.LoopScheme;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.LoopProblem;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Work;
import dev.homefree.bench.workload.loops.generated.LoopWorkload;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class LoopExecutionTest {
  /** Does one round more than it declares, so it differs from its reference. */
  private record Miscounting(LoopProblem honest) implements LoopProblem {
    @Override
    public Map<String, Object> parameters() {
      return honest.parameters();
    }

    @Override
    public int workRounds() {
      return honest.workRounds() + 1;
    }

    @Override
    public LoopJob newJob(Work work) {
      return honest.newJob(work);
    }

    @Override
    public LoopJob reference() {
      return honest.reference();
    }
  }

  private final LoopProblem sparse = LoopWorkload.SPARSE.load(new Settings(1, 0, 3, 100L, 1, null));

  @Test
  void aDifferenceFromTheSequentialLoopIsNamed() throws InterruptedException {
    Measurement measurement =
        new LocalHarness().measure(trial(new Miscounting(sparse), "adaptive"));

    assertThat(measurement.failure())
        .matches("table\\[0] is .*, but the sequential loop leaves .*");
  }

  @Test
  void aFreshJvmGivesTheSameAnswerAfterWarmingUp() throws InterruptedException {
    Trial trial = trial(sparse, "sequential");

    Measurement forked = new ForkingHarness(new PrintWriter(new StringWriter())).measure(trial);

    assertThat(forked.verified()).isTrue();
    assertThat(forked)
        .usingRecursiveComparison()
        .ignoringFields("elapsed")
        .isEqualTo(new LocalHarness().measure(trial));
  }

  @Test
  void onlyTlsHasAMachine() {
    try (Execution tls = Execution.of(trial(sparse, "tls"));
        Execution adaptive = Execution.of(trial(sparse, "adaptive"))) {
      assertThat(tls.machine()).isPresent();
      assertThat(adaptive.machine()).isEmpty();
    }
  }

  private static Trial trial(LoopProblem problem, String name) {
    LoopScheme scheme = LoopScheme.parse(name, null, Hardware.HASWELL);
    return new Trial("test", problem, scheme, scheme.threadsFor(2), Length.UNLIMITED, 1, false);
  }
}
