package dev.homefree.contract;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.homefree.Tx;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Intruder;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Conditions work under explicit holds and inside sections. */
@SuppressWarnings({"LockNotBeforeTry", "WaitNotInLoop"})
class ConditionTest extends Contract {
  private Condition changed;

  @BeforeEach
  void createCondition() {
    changed = lock.newCondition();
  }

  private long takeWhenReady(Tx tx, Runnable beforeWaiting) {
    while (x.get(tx) == 0) {
      beforeWaiting.run();
      changed.awaitUninterruptibly();
    }
    x.set(tx, x.get(tx) - 1);
    return lock.getHoldCount();
  }

  private void put(Tx tx) {
    increment(tx, x);
    changed.signal();
  }

  private int waiters() {
    return lock.call(tx -> lock.getWaitQueueLength(changed));
  }

  @Test
  void aSectionCanWaitForAnother() {
    Actor<Long> taker = Actor.calling(() -> lock.call(tx -> takeWhenReady(tx, () -> {}))).blocked();
    assertThat(waiters()).isEqualTo(1);
    lock.run(this::put);

    assertThat(taker.join()).isEqualTo(1);
    assertThat(valueOf(x)).isZero();
    assertThat(lock.statistics().nonSpeculative()).isGreaterThanOrEqualTo(2);
  }

  @Test
  void aSignalBetweenTheCheckAndTheWaitIsNotLost() {
    Intruder putter = intruder(this::put);
    lock.run(tx -> takeWhenReady(tx, putter::strike));
    putter.join();

    assertThat(valueOf(x)).isZero();
  }

  @Test
  void waitingGivesUpEveryHoldAndGetsThemBack() {
    Actor<Long> taker =
        Actor.calling(
                () -> {
                  lock.lock();
                  lock.lock();
                  long holds = lock.call(outer -> lock.call(tx -> takeWhenReady(tx, () -> {})));
                  lock.unlock();
                  lock.unlock();
                  return holds;
                })
            .blocked();
    holding(this::put);

    assertThat(taker.join()).isEqualTo(4);
  }

  @Test
  void signalAllWakesEveryWaiter() {
    List<Actor<Void>> takers =
        Stream.generate(() -> Actor.running(() -> lock.run(tx -> takeWhenReady(tx, () -> {}))))
            .limit(3)
            .toList();
    Actor.awaitUntil("all three wait", () -> waiters() == 3);
    lock.run(
        tx -> {
          x.set(tx, 3);
          changed.signalAll();
        });
    takers.forEach(Actor::join);

    assertThat(valueOf(x)).isZero();
    holding(tx -> assertThat(lock.hasWaiters(changed)).isFalse());
  }

  @Test
  void aFairLockServesThreadsInTheOrderOfTheirSignalsAndBeforeLaterArrivals() {
    assumeTrue(lock.isFair());
    List<Integer> order = new ArrayList<>();
    List<Actor<Void>> actors = new ArrayList<>();
    for (int waiter = 0; waiter < 4; waiter++) {
      int id = waiter;
      actors.add(
          Actor.running(
                  () ->
                      holding(
                          tx -> {
                            changed.awaitUninterruptibly();
                            order.add(id);
                          }))
              .blocked());
    }

    holding(
        tx -> {
          changed.signalAll();
          assertThat(lock.hasQueuedThread(actors.get(0).thread())).isTrue();
          actors.add(Actor.running(() -> holding(late -> order.add(4))).blocked());
        });
    actors.forEach(Actor::join);

    assertThat(order).containsExactly(0, 1, 2, 3, 4);
  }

  @Test
  @SuppressWarnings("JavaUtilDate")
  void timedWaitsReturnWithTheLockHeld() throws InterruptedException {
    lock.lock();

    assertThat(changed.await(1, MILLISECONDS)).isFalse();
    assertThat(changed.awaitNanos(1000)).isNotPositive();
    assertThat(changed.awaitNanos(Long.MIN_VALUE)).isNotPositive();
    assertThat(changed.awaitUntil(new Date(0))).isFalse();
    assertThat(lock.getHoldCount()).isEqualTo(1);
    lock.unlock();
  }

  @Test
  void anInterruptedWaitThrowsWithTheLockHeld() {
    Actor<Integer> waiter =
        Actor.calling(
                () ->
                    lock.call(
                        tx -> {
                          try {
                            changed.await();
                            return -1;
                          } catch (InterruptedException expected) {
                            return lock.getHoldCount();
                          }
                        }))
            .blocked();
    waiter.thread().interrupt();

    assertThat(waiter.join()).isEqualTo(1);
  }

  @Test
  void aConditionNeedsItsOwnLock() {
    for (Actor.Action use :
        List.<Actor.Action>of(changed::await, changed::signal, () -> lock.hasWaiters(changed))) {
      assertThatThrownBy(use::run).isInstanceOf(IllegalMonitorStateException.class);
    }
    assertThatThrownBy(() -> fixture.other().hasWaiters(changed))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void producersAndConsumersLoseNoWakeUp() {
    Actor.together(
        4,
        thread -> {
          for (int i = 0; i < 300; i++) {
            lock.run(thread % 2 == 0 ? this::put : tx -> takeWhenReady(tx, () -> {}));
          }
        });

    assertThat(valueOf(x)).isZero();
    assertThat(lock.statistics().sections()).isEqualTo(1200);
  }
}
