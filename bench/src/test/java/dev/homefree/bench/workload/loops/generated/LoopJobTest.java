package dev.homefree.bench.workload.loops.generated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.SpeculativeLoop;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.LoopProblem;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Work;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(60)
class LoopJobTest {
  private final SpeculativeLoop loop = SpeculativeLoop.builder().threads(2).epochSize(3).build();

  @ParameterizedTest
  @EnumSource(LoopWorkload.class)
  void bothFormsAgreeOnAPrefixAndAfterAReset(LoopWorkload workload) {
    LoopProblem problem = workload.load(new Settings(10, 0, 5, 200L, 7, null));
    LoopJob plain = problem.newJob(new Work(5));
    LoopJob speculative = problem.newJob(new Work(5));

    assertThat(plain.runPlain(33)).isEqualTo(33);
    assertThat(speculative.runOn(loop, 33)).isEqualTo(33);
    speculative.verifyAgainst(plain);
    assertThatThrownBy(() -> speculative.verifyAgainst(problem.reference()))
        .isInstanceOf(VerificationException.class);

    speculative.reset();
    assertThat(speculative.runOn(loop, LoopJob.WHOLE)).isEqualTo(200);
    speculative.verifyAgainst(problem.reference());
  }

  @Test
  void ledgerRefusesOverdraftsAndNoticesLostMoney() {
    var ledger = new LedgerJob(new LoopShape(2, 500, 0, 1), new Work(0));
    ledger.runPlain(LoopJob.WHOLE);
    long[] balances = Objects.requireNonNull(ledger.memory().get("balances"));

    assertThat((Long) ledger.result().get("refused")).isBetween(1L, 250L);
    assertThat(Arrays.stream(balances)).allMatch(balance -> balance >= 0);

    balances[0]--;
    assertThatThrownBy(ledger::checkInvariants)
        .hasMessage("the accounts hold 1999, but opened with 2000");
  }

  @Test
  void aShuffleHasEveryIndexOnce() {
    int[] ascending = IntStream.range(0, 100).toArray();

    assertThat(Permutations.shuffled(100, 1))
        .containsExactlyInAnyOrder(ascending)
        .isNotEqualTo(ascending);
  }
}
