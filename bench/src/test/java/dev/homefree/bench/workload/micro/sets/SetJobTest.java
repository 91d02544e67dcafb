package dev.homefree.bench.workload.micro.sets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.homefree.Tx;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import dev.homefree.bench.workload.micro.collections.TxTree;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SetJobTest {
  private static final int STEPS = 100_000;

  @Test
  void rejectsAValidTreeOfTheWrongSize() {
    var tree = new TxTree();
    Job job = new SetJob(new GuardedSet(tree, new Guard.Sequential()), new Mix(64, 100, 0, 1));
    runSteps(job.newWorker(0));
    job.verify();

    tree.add(Tx.plain(), -1);

    assertThatThrownBy(job::verify)
        .isInstanceOf(VerificationException.class)
        .hasMessageContaining("but its inserts and deletes leave");
  }

  /** The set holds half the key range, so half the operations of each kind succeed. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 20, 100})
  void updatesAreHalfInsertsAndHalfDeletes(int updates) {
    Job job =
        SetWorkload.HASHTABLE.problem(new Mix(4096, updates, 3, 7)).newJob(new Guard.Sequential());

    runSteps(job.newWorker(0));

    assertThat(percent(job, "found")).isCloseTo((100 - updates) / 2.0, within(1.0));
    assertThat(percent(job, "inserted")).isCloseTo(updates / 4.0, within(updates / 20.0));
    assertThat(percent(job, "deleted")).isCloseTo(updates / 4.0, within(updates / 20.0));
  }

  @ParameterizedTest
  @EnumSource
  void lookupsAllocateNothing(SetWorkload workload) {
    Guard guard = Synchronization.Direct.REENTRANT.newGuard(1, false);
    Worker worker = workload.problem(new Mix(2048, 0, 1, 1)).newJob(guard).newWorker(0);
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    runSteps(worker);

    long before = threads.getCurrentThreadAllocatedBytes();
    runSteps(worker);

    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(STEPS);
  }

  private static void runSteps(Worker worker) {
    for (int step = 0; step < STEPS; step++) {
      worker.step();
    }
  }

  private static double percent(Job job, String answer) {
    return 100.0 * (Long) job.result().get(answer) / STEPS;
  }
}
