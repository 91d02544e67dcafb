package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.ElidedLock;
import dev.homefree.SectionPath;
import dev.homefree.Statistics;
import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Base;
import dev.homefree.testing.Intruder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Speculative lock elision: the design's five checks, and the predictor. */
class SleTest extends SchemeFixture {
  private final BaseLock base = BaseLock.ttas();
  private final ElidedLock lock = machine.newLock(Scheme.SLE, base);

  @Test
  void updatersOfSeparateLinesMeetInsideAndNeverWriteTheLock() {
    int threads = 4;
    TxLongArray counters = new TxLongArray(8 * threads);
    CountDownLatch inside = new CountDownLatch(threads);
    // Any write to the lock's line would abort this witness.
    TransactionResult witness =
        machine.transaction(
            watching -> {
              base.isFree(watching);
              Actor.together(
                  threads,
                  thread ->
                      lock.run(
                          tx -> {
                            counters.set(tx, 8 * thread, 1);
                            inside.countDown();
                            Actor.awaitUntil("all are inside", () -> inside.getCount() == 0);
                          }));
            });

    assertThat(witness.committed()).isTrue();
    assertCounts(lock, threads, 0, 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 5})
  void aThresholdOfKGivesKPlusOneSpeculativeRuns(int threshold) {
    ElidedLock tuned = machine.lockBuilder(Scheme.SLE, BaseLock.mcs()).retries(threshold).build();
    tuned.run(
        tx -> {
          x.get(tx);
          Actor.elsewhere(() -> increment(machine.tx(), x));
        });

    assertCounts(tuned, 0, threshold + 1L, 1);
  }

  @Test
  void aRealAcquisitionAbortsAnEliderOfUnrelatedData() {
    Intruder holder = new Intruder(() -> lockAndUnlock(lock, () -> {}));
    lock.run(
        tx -> {
          increment(tx, x);
          holder.strike();
        });

    assertCounts(lock, 1, 1, 0);
  }

  @ParameterizedTest
  @EnumSource
  void sixtyFourLinesElideAndTheNextUpgradesWithoutRerunning(Base kind) {
    ElidedLock sle = machine.newLock(Scheme.SLE, kind.create());
    TxLongArray memory = new TxLongArray(8 * 65);
    List<Boolean> stillSpeculative = new ArrayList<>();
    for (int lines : new int[] {64, 65}) {
      sle.run(
          tx -> {
            for (int i = 0; i < 8 * lines; i++) {
              memory.set(tx, i, memory.get(tx, i) + 1);
            }
            stillSpeculative.add(tx.isSpeculative());
            assertThat(Actor.calling(sle::isLocked).join()).isEqualTo(lines == 65);
          });
    }

    assertThat(stillSpeculative).containsExactly(true, false);
    assertThat(List.of(memory.get(Tx.plain(), 0), memory.get(Tx.plain(), 8 * 64)))
        .containsExactly(2L, 1L);
    assertThat(sle.statistics().sections(SectionPath.UPGRADED)).isEqualTo(1);
    assertThat(sle.isLocked()).isFalse();
    assertCounts(sle, 2, 0, 0);
  }

  @Test
  void anOutsideReadGetsTheOldValueAndAbortsTheWriter() {
    AtomicLong seen = new AtomicLong(-1);
    Intruder reader = new Intruder(() -> seen.set(x.get(machine.tx())));
    lock.run(
        tx -> {
          x.set(tx, 7);
          reader.strike();
        });

    assertThat(seen).hasValue(0);
    assertCounts(lock, 1, 1, 0);
  }

  @Test
  void thePredictorStopsElidingWhileItFailsAndThenResumes() {
    for (int i = 0; i < 100; i++) {
      lock.run(Tx::irrevocable);
    }
    Statistics failing = lock.statistics();
    for (int i = 0; i < 100; i++) {
      lock.run(x::get);
    }

    assertThat(failing.aborts()).isBetween(3L, 10L);
    assertThat(lock.statistics().minus(failing).speculative()).isGreaterThan(80);
  }
}
