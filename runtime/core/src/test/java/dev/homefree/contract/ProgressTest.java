package dev.homefree.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.homefree.AbortCause;
import dev.homefree.Statistics;
import dev.homefree.Tx;
import dev.homefree.TxRef;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Garbage;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

/** Every section finishes, whatever the other threads do and however many there are. */
class ProgressTest extends Contract {
  /** Above any scheme's default limit. */
  private static final int ATTEMPT_BOUND = 70;

  @Test
  void whenEveryAttemptAbortsTheSectionTakesTheLock() {
    lock.run(
        tx -> {
          if (tx.isSpeculative()) {
            tx.abort(1);
          }
          increment(tx, x);
        });

    Statistics statistics = lock.statistics();
    assertThat(valueOf(x)).isEqualTo(1);
    assertThat(statistics.nonSpeculative()).isEqualTo(1);
    assertThat(statistics.aborts(AbortCause.EXPLICIT)).isBetween(subject.elides() ? 1L : 0L, 11L);
  }

  @Test
  void aLongSectionOutlastsAStreamOfWriters() {
    List<Actor<Void>> writers = new ArrayList<>();
    lock.run(
        tx -> {
          x.get(tx);
          writers.add(Actor.running(() -> lock.run(other -> increment(other, x))).settle());
          y.set(tx, x.get(tx));
        });
    writers.forEach(Actor::join);

    assertThat(writers).hasSizeBetween(subject.elides() ? 2 : 1, ATTEMPT_BOUND);
    assertThat(valueOf(x)).isEqualTo(writers.size());
    // A starving chunk gets the sole right to commit, and so has no need of the lock.
    assertThat(lock.statistics().nonSpeculative() == 0).isEqualTo(subject.runsChunks());
  }

  @Test
  void twoSectionsThatKeepAbortingEachOtherFinish() {
    Actor.together(
        2,
        thread -> {
          for (int round = 0; round < 500; round++) {
            AtomicInteger attempts = new AtomicInteger();
            lock.run(
                tx -> {
                  attempts.incrementAndGet();
                  increment(tx, thread == 0 ? x : y);
                  increment(tx, thread == 0 ? y : x);
                });
            assertThat(attempts).hasValueLessThan(ATTEMPT_BOUND);
          }
        });

    assertThat(List.of(valueOf(x), valueOf(y))).containsOnly(1000L);
  }

  @Test
  void threeHundredThreadsMakeProgress() {
    Actor.together(
        300,
        thread -> {
          for (int round = 0; round < 10; round++) {
            lock.run(this::incrementBoth);
          }
        });

    assertThat(valueOf(y)).isEqualTo(3000);
    assertThat(lock.statistics().sections()).isEqualTo(3000);
  }

  @Test
  void threadsThatDieGiveTheirCoresBack() throws InterruptedException {
    int threads = 100;
    for (int i = 0; i < threads; i++) {
      Thread thread =
          new Thread(
              () ->
                  lock.run(
                      tx -> {
                        increment(tx, x);
                        throw new IllegalStateException("dying");
                      }));
      thread.setUncaughtExceptionHandler((dead, failure) -> {});
      thread.start();
      thread.join();
    }

    assertThat(valueOf(x)).isEqualTo(threads);
    assertThat(lock.statistics().speculative()).isEqualTo(subject.elides() ? threads : 0);
  }

  @Test
  void aCrowdOfVirtualThreadsMakeProgress() throws Exception {
    assumeTrue(Runtime.version().feature() >= 21, "needs virtual threads");
    // A waiter on a machine is costly to set up, so only one such lock gets the full crowd.
    int threads = subject.name().matches("HLE_SCM on MCS|[a-z].*") ? 100_000 : 5_000;
    ExecutorService executor =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    for (int i = 0; i < threads; i++) {
      executor.execute(
          i % 1000 == 0
              ? () ->
                  holding(
                      tx -> {
                        LockSupport.parkNanos(10_000);
                        incrementBoth(tx);
                      })
              : () -> lock.run(this::incrementBoth));
    }
    executor.shutdown();

    assertThat(executor.awaitTermination(50, TimeUnit.SECONDS)).isTrue();
    assertThat(valueOf(y)).isEqualTo(threads);
    assertThat(lock.statistics().sections()).isEqualTo(threads - threads / 1000);
  }

  @Test
  void aFinishedSectionKeepsNoUserObjectAlive() {
    Tx scratchState = lock.call(tx -> tx);
    WeakReference<?> written = writeAndDrop();

    try {
      Garbage.awaitCollected(written);
      assertThat(written.get()).isNull();
    } finally {
      Reference.reachabilityFence(scratchState);
    }
  }

  private WeakReference<?> writeAndDrop() {
    Object value = new Object();
    TxRef<Object> cell = new TxRef<>("");
    lock.run(
        tx -> {
          cell.set(tx, value);
          tx.afterCommit(() -> cell.get(Tx.plain()));
        });
    return new WeakReference<>(value);
  }
}
