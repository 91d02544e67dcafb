package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.AbortCause;
import dev.homefree.ElidedLock;
import dev.homefree.Layout;
import dev.homefree.TxLong;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Base;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** SCM and SLR. */
class SoftwareAssistedTest extends SchemeFixture {
  @ParameterizedTest
  @EnumSource
  void withScmAnAbortLeavesOtherElidersAlone(Base base) {
    ElidedLock lock = machine.newLock(Scheme.HLE_SCM, base.create());
    lock.run(
        tx -> {
          increment(tx, x);
          Actor.elsewhere(
              () -> {
                injectAborts(1, AbortCause.SPURIOUS);
                lock.run(other -> increment(other, y));
              });
        });

    assertCounts(lock, 2, 1, 0);
  }

  @ParameterizedTest
  @CsvSource({
    "HLE_SCM, CONFLICT, 11",
    "HLE_SCM, CAPACITY, 11",
    "SLR_PESSIMISTIC, CONFLICT, 1",
    "SLR, CONFLICT, 10",
    "SLR, CAPACITY, 1",
    "SLR_SCM, CONFLICT, 11",
    "SLR_SCM, CAPACITY, 1"
  })
  void eachSectionHasItsOwnBudgetOfAborts(Scheme scheme, AbortCause cause, int limit) {
    ElidedLock lock = machine.newLock(scheme, BaseLock.mcs());
    injectAborts(limit, cause);
    lock.run(tx -> increment(tx, x));
    assertCounts(lock, 0, limit, 1);

    injectAborts(limit - 1, cause);
    lock.run(tx -> increment(tx, x));
    assertCounts(lock, 1, 2L * limit - 1, 1);
  }

  @ParameterizedTest
  @CsvSource({"1, false", "2, true"})
  void unrelatedConflictsQueueApartOnlyWithSeveralAuxiliaryLocks(int locks, boolean overlap) {
    ElidedLock lock =
        machine.lockBuilder(Scheme.HLE_SCM, BaseLock.ttas()).auxiliaryLocks(locks).build();
    Layout twoLines = new Layout(128);
    TxLong even = twoLines.place(0, new TxLong(0));
    TxLong odd = twoLines.place(64, new TxLong(0));
    AtomicReference<Actor<Void>> second = new AtomicReference<>();
    conflictOnceThen(
        lock,
        even,
        () -> {
          second.set(Actor.running(() -> conflictOnceThen(lock, odd, () -> {})));
          Actor.awaitUntil(
              "it finishes or queues", () -> second.get().isDone() || lock.hasQueuedThreads());
          assertThat(second.get().isDone()).isEqualTo(overlap);
        });
    second.get().join();

    assertCounts(lock, 2, 2, 0);
  }

  private void conflictOnceThen(ElidedLock lock, TxLong cell, Runnable inSecondAttempt) {
    lock.run(
        tx -> {
          if (cell.get(tx) == 0) {
            Actor.elsewhere(() -> cell.set(machine.tx(), 1));
          } else {
            inSecondAttempt.run();
          }
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"SLR_PESSIMISTIC", "SLR", "SLR_SCM"})
  void slrSurvivesAHoldThatEndsBeforeItCommits(Scheme scheme) {
    ElidedLock lock = machine.newLock(scheme, BaseLock.mcs());
    lock.run(
        tx -> {
          increment(tx, x);
          Actor.elsewhere(() -> lockAndUnlock(lock, () -> increment(machine.tx(), y)));
        });

    assertCounts(lock, 1, 0, 0);
  }

  @Test
  void slrCannotCommitWhileTheLockIsHeld() {
    ElidedLock lock = machine.newLock(Scheme.SLR, BaseLock.mcs());
    AtomicReference<Actor<Void>> section = new AtomicReference<>();
    lockAndUnlock(
        lock,
        () -> {
          section.set(Actor.running(() -> lock.run(tx -> increment(tx, x))).blocked());
          assertThat(x.get(machine.tx())).isZero();
        });
    section.get().join();

    assertThat(lock.statistics().aborts(AbortCause.LOCK_BUSY)).isEqualTo(10);
    assertCounts(lock, 0, 10, 1);
  }
}
