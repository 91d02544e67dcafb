package dev.homefree.bench.workload.stamp.ssca2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Runs;
import dev.homefree.bench.workload.Settings;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class Ssca2Test {
  private final LockProblem tiny = load(Map.of("scale", "8", "unidirectional", "0.7"));

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "reentrant", "hle-scm", "slr"})
  void verifiesOnRealThreads(String scheme) throws InterruptedException {
    assertThat(Runs.verified(tiny, scheme, Clock.REAL).result())
        .isEqualTo(Runs.sequentially(tiny).result());
  }

  @Test
  void simulatesTheSameRunTwice() throws InterruptedException {
    assertThat(Runs.verified(tiny, "slr", Clock.SIMULATED))
        .isEqualTo(Runs.verified(tiny, "slr", Clock.SIMULATED));
  }

  @Test
  void refusesSizesPastItsLimits() {
    assertThatThrownBy(() -> load(Map.of("scale", "20", "parallel-edges", "50")))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("lower one of them");
  }

  @Test
  void mergesParallelEdgesAndListsOnlyUnreturnedOnes() {
    var tuples = new Tuples(5, new int[] {0, 0, 0, 1, 1, 3}, new int[] {1, 1, 2, 0, 2, 2});
    var job = new Ssca2Job(tuples, 1, new Guard.Sequential());
    Runs.finish(job);

    job.verify();
    assertThat(job.result()).containsEntry("edges", 5L).containsEntry("impliedEdges", 3L);
    assertThat(
            IntStream.range(job.incoming().start(2), job.incoming().end(2))
                .map(job.incoming()::neighbour))
        .containsExactly(0, 1, 3);
  }

  @Test
  void rejectsAWrongEdge() {
    var job = (Ssca2Job) Runs.sequentially(tiny);
    job.incoming().setNeighbour(0, job.incoming().neighbour(0) ^ 1);
    assertThatThrownBy(job::verify)
        .isInstanceOf(VerificationException.class)
        .hasMessageContaining("incoming list");
    job.outgoing().setNeighbour(0, job.outgoing().neighbour(0) ^ 1);
    assertThatThrownBy(job::verify).hasMessageContaining("does not match");
  }

  private static LockProblem load(Map<String, String> arguments) {
    return new Ssca2().load(Settings.of(arguments, 1));
  }
}
