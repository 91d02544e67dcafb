package dev.homefree.bench.workload.loops.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.LoopEvent;
import dev.homefree.SpeculativeLoop;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.LoopProblem;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Work;
import dev.homefree.bench.workload.loops.generated.LoopShape;
import dev.homefree.machine.LoopBuilder;
import dev.homefree.machine.Machine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class OrdersTest {
  private static LoopProblem problem(int items, long lines, int work) {
    return new Orders().load(new Settings(items, 0, work, lines, 7, null));
  }

  @Test
  void bothFormsAgreeOnAPrefixAndAfterAReset() {
    SpeculativeLoop loop = SpeculativeLoop.builder().threads(2).epochSize(3).build();
    LoopProblem problem = problem(10, 200, 5);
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

  @ParameterizedTest
  @CsvSource({"COHERENCE, ESCAPED, 1", "COHERENCE, TRACKED, 8", "TABLE, ESCAPED, 8"})
  void squashesLeaveTheSequentialTablesAndNoStrayRow(
      LoopBuilder.Detector detector, Allocation allocation, int subThreads) {
    Machine machine = Machine.builder().simulatedClock(true).build();
    SpeculativeLoop loop = machine.loopBuilder().detector(detector).subThreads(subThreads).build();
    var work = new Work(800, Clock.SIMULATED.meterOn(machine));
    var job = new OrdersJob(new LoopShape(10, 20, 800, 7), work, allocation);

    machine.simulate(1, caller -> job.runOn(loop, LoopJob.WHOLE));

    job.verifyAgainst(problem(10, 20, 800).reference());
    assertThat(loop.statistics().squashes()).isPositive();
    assertThat(loop.statistics().count(LoopEvent.PARTIAL_REWIND) > 0).isEqualTo(subThreads > 1);
  }

  @Test
  void theStepsShareAllTheWork() {
    long[] charged = {0};
    problem(10, 1, 13).newJob(new Work(13, cycles -> charged[0] += cycles)).runPlain(1);

    assertThat(charged[0]).isEqualTo(6 * 13);
  }

  @Test
  void refusesSizesOutOfRange() {
    assertThatThrownBy(() -> problem(0, 1, 0)).hasMessageContaining("--size");
    assertThatThrownBy(() -> problem(1, 1L << 40, 0)).hasMessageContaining("--ops");
  }
}
