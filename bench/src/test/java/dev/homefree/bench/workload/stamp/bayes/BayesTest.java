package dev.homefree.bench.workload.stamp.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.Tx;
import dev.homefree.bench.UsageException;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Runs;
import dev.homefree.bench.workload.Settings;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class BayesTest {
  private final LockProblem tiny =
      load(Map.of("variables", "12", "records", "500", "parent-percent", "60"));

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "reentrant", "hle-scm", "slr"})
  void verifiesOnRealThreads(String scheme) throws InterruptedException {
    assertThat((Long) Runs.verified(tiny, scheme, Clock.REAL).result().get("edges")).isPositive();
  }

  @Test
  void simulatesTheSameRunTwice() throws InterruptedException {
    assertThat(Runs.verified(tiny, "slr", Clock.SIMULATED))
        .isEqualTo(Runs.verified(tiny, "slr", Clock.SIMULATED));
  }

  @Test
  void refusesSizesPastItsLimits() {
    assertThatThrownBy(() -> load(Map.of("variables", "65")))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("--variables must be from 1 to 64");
  }

  @Test
  void joinsACopyToItsOriginalAndNothingElse() {
    var records =
        new Records(64, new long[][] {{0xFFFFFFFFL}, {0xFFFFFFFFL}, {0x5555555555555555L}});
    var job = new BayesJob(records, new Rules(2, 2), new Guard.Sequential()).learnSequentially();

    assertThat(job.parents()).containsExactly(0b010, 0, 0);
    job.verify();
  }

  @Test
  void refusesAReversalThatClosesACycle() {
    var network = new Network(3);
    network.insert(Tx.plain(), 0, 1);
    network.insert(Tx.plain(), 1, 2);
    network.insert(Tx.plain(), 0, 2);

    assertThat(new Change(Change.Kind.REVERSE, 0, 2, 1, 0b011, 0).tryApply(Tx.plain(), network))
        .isFalse();
    assertThat(new Change(Change.Kind.REVERSE, 0, 1, 1, 0b001, 0).tryApply(Tx.plain(), network))
        .isTrue();
    assertThat(network.parents(Tx.plain(), 0)).isEqualTo(0b010);
  }

  @Test
  void rejectsACycleAWrongScoreAndAPoorNetwork() {
    var records = Records.generate(12, 500, 2, 60, 1);
    var rules = new Rules(2, 2);
    var job = new BayesJob(records, rules, new Guard.Sequential()).learnSequentially();
    var verifier = new NetworkVerifier(records, rules);
    long[] learnt = job.parents();
    long[] cyclic = Arrays.copyOf(new long[] {0b10, 0b01}, 12);
    long[] empty = new long[12];

    assertThatThrownBy(() -> verifier.verify(cyclic, verifier.score(cyclic), learnt))
        .isInstanceOf(VerificationException.class)
        .hasMessageContaining("cycle");
    assertThatThrownBy(() -> verifier.verify(learnt, job.score() + 1, learnt))
        .hasMessageContaining("its network scores");
    assertThatThrownBy(() -> verifier.verify(empty, verifier.score(empty), learnt))
        .hasMessageContaining("far below");
  }

  private static LockProblem load(Map<String, String> arguments) {
    return new Bayes().load(Settings.of(arguments, 1));
  }
}
