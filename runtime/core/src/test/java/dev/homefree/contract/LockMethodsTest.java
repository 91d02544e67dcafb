package dev.homefree.contract;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.homefree.testing.Actor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.Test;

/** The methods shared with {@link ReentrantLock} answer as its do. */
@SuppressWarnings("LockNotBeforeTry")
class LockMethodsTest extends Contract {
  @Test
  void unlockingAFreeLockFails() {
    assertThatThrownBy(lock::unlock)
        .isInstanceOf(IllegalMonitorStateException.class)
        .hasMessageContaining(lock.name());
  }

  @Test
  void unlockingAnotherThreadsLockFails() {
    holding(
        tx -> {
          Actor.elsewhere(
              () ->
                  assertThatThrownBy(lock::unlock)
                      .isInstanceOf(IllegalMonitorStateException.class));
          assertThat(lock.getHoldCount()).isEqualTo(1);
        });
  }

  @Test
  void aBodyCannotUnlockItsSection() {
    assertThatThrownBy(() -> lock.run(tx -> lock.unlock()))
        .isInstanceOf(IllegalMonitorStateException.class)
        .hasMessageContaining("held by a section");
  }

  @Test
  void holdsAreCounted() throws InterruptedException {
    lock.lock();
    lock.lockInterruptibly();
    assertThat(lock.tryLock()).isTrue();
    assertThat(lock.tryLock(0, DAYS)).isTrue();

    for (int holds = 4; holds > 0; holds--) {
      assertThat(lock.getHoldCount()).isEqualTo(holds);
      assertThat(
              Actor.calling(
                      () -> List.of(lock.tryLock(), lock.isHeldByCurrentThread(), lock.isLocked()))
                  .join())
          .containsExactly(false, false, true);
      lock.unlock();
    }
    assertThat(lock.isLocked()).isFalse();
  }

  @Test
  void aHoldTakenInASectionOutlivesIt() {
    boolean acquired = lock.call(tx -> lock.tryLock() && lock.getHoldCount() == 2);

    assertThat(acquired).isTrue();
    assertThat(lock.getHoldCount()).isEqualTo(1);
    assertThat(Actor.calling(lock::tryLock).join()).isFalse();
    lock.unlock();
  }

  @Test
  void aHoldDroppedInASectionLastsToItsEnd() {
    lock.lock();
    lock.run(
        tx -> {
          lock.unlock();
          assertThat(Actor.calling(lock::tryLock).join()).isFalse();
        });

    assertThat(lock.isLocked()).isFalse();
  }

  @Test
  void sectionsWaitForAHolder() {
    lock.lock();
    Actor<Long> reader = Actor.calling(() -> lock.call(x::get)).blocked();
    increment(fixture.holderTx().get(), x);
    lock.unlock();

    assertThat(reader.join()).isEqualTo(1);
  }

  @Test
  void aTimedWaitTimesOut() {
    holding(
        tx -> {
          assertThat(Actor.calling(() -> lock.tryLock(2, MILLISECONDS)).join()).isFalse();
          assertThat(Actor.calling(() -> lock.tryLock(Long.MIN_VALUE, DAYS)).join()).isFalse();
          assertThat(lock.hasQueuedThreads()).isFalse();
        });
  }

  @Test
  void aTimedWaitGetsTheLockWhenItIsFreed() {
    lock.lock();
    Actor<Boolean> waiter =
        Actor.calling(
                () -> {
                  boolean acquired = lock.tryLock(1, DAYS);
                  lock.unlock();
                  return acquired;
                })
            .blocked();
    lock.unlock();

    assertThat(waiter.join()).isTrue();
  }

  @Test
  void anInterruptEndsAnInterruptibleWait() {
    holding(
        tx -> {
          for (Actor.Action wait :
              List.<Actor.Action>of(lock::lockInterruptibly, () -> lock.tryLock(1, DAYS))) {
            Actor<Throwable> waiter = Actor.calling(() -> catchThrowable(wait::run)).blocked();
            waiter.thread().interrupt();
            assertThat(waiter.join()).isInstanceOf(InterruptedException.class);
          }
          assertThat(lock.getQueueLength()).isZero();
        });
  }

  @Test
  void aPendingInterruptIsThrownEvenIfTheLockIsFree() {
    Thread.currentThread().interrupt();

    assertThatThrownBy(lock::lockInterruptibly).isInstanceOf(InterruptedException.class);
    assertThat(Thread.interrupted()).isFalse();
  }

  @Test
  void anUninterruptibleWaitKeepsTheInterrupt() {
    lock.lock();
    Actor<Boolean> waiter =
        Actor.calling(
                () -> {
                  Thread.currentThread().interrupt();
                  lock.run(tx -> increment(tx, x));
                  return Thread.interrupted();
                })
            .blocked();
    lock.unlock();

    assertThat(waiter.join()).isTrue();
    assertThat(valueOf(x)).isEqualTo(1);
  }

  @Test
  void waitersAreQueuedAndAFairLockServesThemInOrder() {
    List<Integer> served = new ArrayList<>();
    List<Actor<Void>> waiters = new ArrayList<>();
    lock.lock();
    for (int i = 0; i < 5; i++) {
      int arrival = i;
      Actor<Void> waiter = Actor.running(() -> holding(tx -> served.add(arrival))).blocked();
      Actor.awaitUntil("it is queued", () -> lock.hasQueuedThread(waiter.thread()));
      waiters.add(waiter);
    }
    Actor.awaitUntil("all are queued", () -> lock.getQueueLength() == 5);
    lock.unlock();
    holding(tx -> served.add(5));
    waiters.forEach(Actor::join);

    assertThat(served).hasSize(6);
    assertThat(lock.hasQueuedThreads()).isFalse();
    if (lock.isFair()) {
      assertThat(served).isSorted();
    }
  }

  @Test
  void aFairLockServesATimedWaiterInItsTurn() {
    assumeTrue(lock.isFair());
    List<String> served = new ArrayList<>();
    lock.lock();
    Actor<Void> first = Actor.running(() -> holding(tx -> served.add("first"))).blocked();
    Actor<Void> timed =
        Actor.running(
                () -> {
                  served.add(lock.tryLock(1, DAYS) ? "timed" : "gave up");
                  lock.unlock();
                })
            .blocked();
    Actor<Void> last = Actor.running(() -> holding(tx -> served.add("last"))).blocked();
    lock.unlock();
    List.of(first, timed, last).forEach(Actor::join);

    assertThat(served).containsExactly("first", "timed", "last");
  }
}
