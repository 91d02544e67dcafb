package dev.homefree.bench.workload.stamp.kmeans;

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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class KmeansTest {
  private final LockProblem tiny =
      load(Map.of("points", "200", "dimensions", "4", "clusters", "5"));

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
    assertThatThrownBy(() -> load(Map.of("points", "16777216")))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("--points times --dimensions");
  }

  @Test
  void separatesTwoGroups() {
    var points = new Points(2, new double[] {0, 7, 1, 7, 100, 7, 101, 7}).standardized();
    var job = new KmeansJob(points, new Goal(2, 0, 1), new Guard.Sequential());
    Runs.finish(job);

    int first = job.membership()[0];
    assertThat(job.membership()).containsExactly(first, first, 1 - first, 1 - first);
    assertThat(job.centres()[first][0]).isBetween(-1.0, -0.999);
    assertThat(job.centres()[first][1]).isZero();
  }

  @Test
  void rejectsAWrongCentreOrMember() {
    var job = (KmeansJob) Runs.sequentially(tiny);
    job.centres()[2][1] += 1e-6;
    assertThatThrownBy(job::verify)
        .isInstanceOf(VerificationException.class)
        .hasMessageContaining("centre 2");
    job.membership()[7]++;
    assertThatThrownBy(job::verify).hasMessageContaining("point 7");
  }

  private static LockProblem load(Map<String, String> arguments) {
    return new Kmeans().load(Settings.of(arguments, 1));
  }
}
