package dev.homefree.bench.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Problem;
import dev.homefree.bench.workload.micro.sets.Mix;
import dev.homefree.bench.workload.micro.sets.SetWorkload;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ForkingHarnessTest {
  private final Problem tree = SetWorkload.RBTREE.problem(new Mix(64, 50, 0, 3));
  private final StringWriter log = new StringWriter();
  private final Harness harness = new ForkingHarness(new PrintWriter(log, true));

  private record Throwing(Error error) implements LockProblem {
    @Override
    public Map<String, Object> parameters() {
      return Map.of();
    }

    @Override
    public boolean isFinite() {
      return true;
    }

    @Override
    public Job newJob(Guard guard) {
      throw error;
    }
  }

  @Test
  void warmingUpLeavesNoTraceInTheAnswer() throws InterruptedException {
    Trial trial = trial(tree, Length.ofOperations(5000));

    Measurement forked = harness.measure(trial);

    assertThat(forked)
        .usingRecursiveComparison()
        .ignoringFields("elapsed")
        .isEqualTo(new LocalHarness().measure(trial));
    assertThat(forked.verified()).isTrue();
    assertThat(ProcessHandle.current().children()).isEmpty();
  }

  @Test
  void passesOnWhatACrashedChildPrinted() {
    Trial trial = trial(new Throwing(new AssertionError("planted")), Length.UNLIMITED);

    assertThatThrownBy(() -> harness.measure(trial))
        .isInstanceOf(VerificationException.class)
        .hasMessageContaining("gave no result");
    assertThat(log.toString()).contains("planted");
  }

  @Test
  void saysHowToRaiseTheHeap() {
    Trial trial = trial(new Throwing(new OutOfMemoryError()), Length.UNLIMITED);

    assertThatThrownBy(() -> harness.measure(trial))
        .isInstanceOf(UsageException.class)
        .hasMessageContaining("JAVA_OPTS=-Xmx");
  }

  @Test
  void childOnAnEndlessRunEndsWithItsParentsPipe() throws IOException, InterruptedException {
    String classPath = System.getProperty("java.class.path");
    Process child =
        JavaProcess.builder(List.of("-cp", classPath, TimedJvm.class.getName())).start();
    try {
      try (var pipe = new ObjectOutputStream(child.getOutputStream())) {
        pipe.writeObject(trial(tree, Length.UNLIMITED));
      }
      assertThat(child.waitFor()).isEqualTo(JavaProcess.ORPHANED);
    } finally {
      child.destroyForcibly();
    }
  }

  private static Trial trial(Problem problem, Length length) {
    return new Trial("test", problem, Synchronization.Direct.REENTRANT, 1, length, 1, false);
  }
}
