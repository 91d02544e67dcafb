package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.AbortCause;
import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Base;
import dev.homefree.testing.Intruder;
import dev.homefree.testing.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** HLE over the base locks: what elides, the avalanche, and the extension of chapter 7. */
class HleTest extends SchemeFixture {
  @ParameterizedTest
  @EnumSource
  void writersOfDifferentLinesOverlap(Base base) {
    ElidedLock lock = machine.newLock(Scheme.HLE, base.create());
    lock.run(
        tx -> {
          increment(tx, x);
          Actor.elsewhere(() -> lock.run(other -> increment(other, y)));
        });

    assertCounts(lock, 2, 0, 0);
  }

  static Stream<BaseLock> unadjusted() {
    return Stream.of(BaseLock.unadjustedTicket(), BaseLock.unadjustedClh());
  }

  @ParameterizedTest
  @MethodSource("unadjusted")
  void theTextbookTicketAndClhLocksNeverElide(BaseLock base) {
    ElidedLock lock = machine.newLock(Scheme.HLE, base);
    IntStream.range(0, 20).forEach(i -> lock.run(tx -> increment(tx, x)));

    assertThat(x.get(Tx.plain())).isEqualTo(20);
    assertThat(lock.statistics().aborts(AbortCause.LOCK_NOT_RESTORED)).isEqualTo(20);
    assertCounts(lock, 0, 20, 20);
  }

  @ParameterizedTest
  @EnumSource
  void theEliderSeesTheLockTakenAndOthersSeeItFree(Base kind) {
    BaseLock base = kind.create();
    ElidedLock lock = machine.newLock(Scheme.HLE, base);
    List<Boolean> free =
        lock.call(
            tx -> List.of(base.isFree(tx), Actor.calling(() -> base.isFree(machine.tx())).join()));

    assertThat(free).containsExactly(false, true);
    assertCounts(lock, 1, 0, 0);
  }

  @ParameterizedTest
  @EnumSource
  void oneAbortTakesTheLockAndAbortsAnUnrelatedElider(Base base) {
    ElidedLock lock = machine.newLock(Scheme.HLE, base.create());
    Intruder unlucky =
        new Intruder(
            () -> {
              injectAborts(1, AbortCause.SPURIOUS);
              lock.run(tx -> increment(tx, y));
            });
    lock.run(
        tx -> {
          increment(tx, x);
          unlucky.strike();
        });

    assertCounts(lock, 0, 2, 2);
  }

  @ParameterizedTest
  @EnumSource
  void onlyTtasWaitersGoBackToEliding(Base base) {
    ElidedLock lock = machine.newLock(Scheme.HLE, base.create());
    List<Actor<Void>> arrivals = new ArrayList<>();
    lockAndUnlock(
        lock,
        () ->
            IntStream.range(0, 3)
                .forEach(i -> arrivals.add(Actor.running(() -> lock.run(x::get)).blocked())));
    arrivals.forEach(Actor::join);

    if (base == Base.TTAS) {
      assertCounts(lock, 3, 0, 0);
    } else {
      assertCounts(lock, 0, 3, 3);
    }
  }

  @Test
  void aRepeatedTestAndSetThatFailsElidesAgain() {
    ElidedLock lock = machine.newLock(Scheme.HLE, BaseLock.ttas());
    Signal inside = new Signal();
    Signal taken = new Signal();
    Actor<Void> elider =
        Actor.running(
            () ->
                lock.run(
                    tx -> {
                      inside.give();
                      taken.await();
                      increment(tx, x);
                    }));
    inside.await();
    lockAndUnlock(
        lock,
        () -> {
          taken.give();
          Actor.awaitUntil("the elider waits", lock::hasQueuedThreads);
        });
    elider.join();

    assertCounts(lock, 1, 1, 0);
  }

  @ParameterizedTest
  @EnumSource
  void extendedHleCommitsOnHitsWhileTheLockIsHeld(Base base) {
    ElidedLock lock = machine.newLock(Scheme.HLE_EXTENDED, base.create());
    Signal release = new Signal();
    Intruder holder = new Intruder(() -> lockAndUnlock(lock, release::await));
    lock.run(
        tx -> {
          increment(tx, x);
          holder.strike();
          increment(tx, x);
        });

    assertThat(lock.isLocked()).isTrue();
    assertThat(x.get(Tx.plain())).isEqualTo(2);
    assertCounts(lock, 1, 0, 0);
    release.give();
    holder.join();
  }

  /**
   * Lemma 1: the elider reads X, the holder stores Y, the elider misses on Y, the holder stores X.
   */
  @ParameterizedTest
  @CsvSource({"true, 1, 1", "false, 0, 0"})
  void extendedHleWaitsAtAMissUntilTheLockIsFree(
      boolean holderStoresX, long expectedX, long aborts) {
    ElidedLock lock = machine.newLock(Scheme.HLE_EXTENDED, BaseLock.ttas());
    Signal readX = new Signal();
    Signal storedY = new Signal();
    AtomicBoolean resumed = new AtomicBoolean();
    List<List<Long>> views = new ArrayList<>();
    Actor<Void> elider =
        Actor.running(
            () ->
                lock.run(
                    tx -> {
                      long first = x.get(tx);
                      readX.give();
                      storedY.await();
                      resumed.set(true);
                      views.add(List.of(first, y.get(tx)));
                    }));
    readX.await();
    lockAndUnlock(
        lock,
        () -> {
          y.set(machine.tx(), 1);
          storedY.give();
          Actor.awaitUntil("the elider resumes", resumed::get);
          elider.blocked();
          if (holderStoresX) {
            x.set(machine.tx(), 1);
          }
        });
    elider.join();

    assertThat(views).containsExactly(List.of(expectedX, 1L));
    assertThat(lock.statistics().aborts()).isEqualTo(aborts);
  }
}
