package dev.homefree.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Intruder;
import dev.homefree.testing.Signal;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/**
 * What is not the lock's business: its thread's interrupt and other tasks, and the JVM's own view.
 */
@SuppressWarnings("LockNotBeforeTry")
class BystandersTest extends Contract {
  private static void abortOnce(Tx tx, AtomicBoolean aborted) {
    if (tx.isSpeculative() && !aborted.getAndSet(true)) {
      tx.abort(0);
    }
  }

  @Test
  void aDiscardedAttemptGivesBackTheInterruptThatItCleared() {
    AtomicBoolean aborted = new AtomicBoolean();
    Thread.currentThread().interrupt();

    boolean seen =
        lock.call(
            tx -> {
              boolean interrupted = Thread.interrupted();
              abortOnce(tx, aborted);
              return interrupted;
            });

    assertThat(seen).isTrue();
    assertThat(Thread.interrupted()).isFalse();
    assertThat(aborted.get()).isEqualTo(subject.elides());
  }

  @Test
  void anInterruptThatEndedADiscardedAttemptEndsTheNextToo() {
    Signal inside = new Signal();
    Actor<Throwable> sleeper =
        Actor.calling(
            () ->
                catchThrowable(
                    () ->
                        lock.run(
                            tx -> {
                              x.get(tx);
                              inside.give();
                              try {
                                new CountDownLatch(1).await();
                              } catch (InterruptedException e) {
                                throw new IllegalStateException(e);
                              }
                            })));
    inside.await();
    Intruder writer = intruder(this::incrementBoth);
    writer.strike();

    sleeper.thread().interrupt();

    assertThat(sleeper.join()).hasCauseInstanceOf(InterruptedException.class);
    writer.join();
    assertAbortedOnceIfEliding();
  }

  @Test
  void aTaskThatADoomedAttemptHelpsWithRunsOnceAndSucceeds() throws Exception {
    assumeTrue(subject.elides());
    ForkJoinPool pool = new ForkJoinPool(1);
    try {
      for (ElidedLock theirs : List.of(lock, fixture.other())) {
        Intruder writer = intruder(tx -> increment(tx, x));
        pool.submit(
                () -> {
                  ForkJoinTask<?> foreign =
                      ForkJoinTask.adapt(() -> theirs.run(tx -> increment(tx, y))).fork();
                  lock.run(
                      tx -> {
                        x.get(tx);
                        writer.strike();
                        foreign.quietlyJoin();
                        x.get(tx);
                      });
                  foreign.join();
                })
            .get();
        writer.join();
      }
    } finally {
      pool.shutdown();
    }

    assertThat(valueOf(y)).isEqualTo(2);
  }

  @Test
  void aThreadDumpNamesTheOwner() {
    lock.lock();
    Actor<Void> waiter = Actor.running(() -> holding(tx -> {})).blocked();
    ThreadInfo dump = ManagementFactory.getThreadMXBean().getThreadInfo(waiter.thread().getId());
    String description = Actor.calling(lock::toString).join();
    lock.unlock();
    waiter.join();

    assumeTrue(!subject.name().contains("StampedLock"), "it has no owner");
    assertThat(dump.getLockOwnerName()).isEqualTo(Thread.currentThread().getName());
    assertThat(description).endsWith("[Locked by thread " + Thread.currentThread().getName() + "]");
    assertThat(lock.toString()).endsWith("[Unlocked]");
  }
}
