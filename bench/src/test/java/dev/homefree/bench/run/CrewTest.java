package dev.homefree.bench.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrewTest {
  private final AtomicLong steps = new AtomicLong();
  private final Job counting = jobOf(index -> () -> steps.incrementAndGet() > 0);

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 768, 10_001})
  void runsExactlyTheOperationsAskedFor(long total) throws InterruptedException {
    Timing timing = Crew.run(counting, 3, Length.ofOperations(total));

    assertThat(timing.operations()).isEqualTo(total).isEqualTo(steps.get());
  }

  @Test
  void stopsAnEndlessJobAndCountsEveryStep() throws InterruptedException {
    Timing timing = Crew.run(counting, 2, Length.of(Duration.ofMillis(20)));

    assertThat(timing.operations()).isEqualTo(steps.get());
  }

  @Test
  void reportsAFailedWorkerWhileOthersStillRun() {
    Worker endless = () -> true;
    Worker failing =
        () -> {
          throw new ArithmeticException("planted");
        };
    Job job = jobOf(index -> index == 0 ? endless : failing);

    assertThatThrownBy(() -> Crew.run(job, 2, Length.UNLIMITED)).hasRootCauseMessage("planted");
  }

  private static Job jobOf(IntFunction<Worker> workers) {
    return new Job() {
      @Override
      public Worker newWorker(int index) {
        return workers.apply(index);
      }

      @Override
      public Map<String, Object> result() {
        throw new AssertionError("a crew only runs workers");
      }

      @Override
      public void verify() {
        throw new AssertionError("a crew only runs workers");
      }
    };
  }
}
