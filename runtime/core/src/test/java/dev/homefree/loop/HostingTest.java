package dev.homefree.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.ElidedLock;
import dev.homefree.Epoch;
import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxRefArray;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Garbage;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Loops among pools, locks, class initializers and other loops. */
class HostingTest {
  private static final Tx PLAIN = Tx.plain();

  private final TxLong digits = new TxLong(0);

  private long appendDigits(SpeculativeLoop loop) {
    digits.set(PLAIN, 0);
    loop.forRange(1, 10, (epoch, i) -> digits.set(epoch, 10 * digits.get(epoch) + i));
    return digits.get(PLAIN);
  }

  @ParameterizedTest
  @EnumSource
  void aLoopNeedsNothingFromItsExecutor(Engine engine) {
    List<Runnable> neverRun = new ArrayList<>();
    SpeculativeLoop starved = engine.loop(3, 1, neverRun::add);
    Executor refusing =
        task -> {
          throw new RejectedExecutionException();
        };

    for (SpeculativeLoop loop :
        List.of(starved, starved, engine.loop(3, 1, refusing), engine.loop(3, 1, Runnable::run))) {
      assertThat(appendDigits(loop)).isEqualTo(123_456_789);
    }
    for (int call = 0; call < 200; call++) {
      appendDigits(starved);
    }
    assertThat(neverRun).hasSizeBetween(2, 100);
  }

  @Test
  void aLoopRunsOnTheOnlyThreadOfItsOwnPool() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    try {
      assertThat(pool.submit(() -> appendDigits(Engine.FAST.loop(4, 1, pool))).get())
          .isEqualTo(123_456_789);
    } finally {
      pool.shutdown();
    }
  }

  @ParameterizedTest
  @EnumSource
  void aFinishedLoopPinsNeitherThreadsNorData(Engine engine) throws InterruptedException {
    List<Thread> started = new CopyOnWriteArrayList<>();
    List<Runnable> queued = new ArrayList<>();
    SpeculativeLoop loop =
        engine.loop(
            3,
            1,
            task -> {
              if (started.isEmpty()) {
                started.add(new Thread(task));
                started.get(0).start();
              } else {
                queued.add(task);
              }
            });

    WeakReference<Object> data = runOverFreshData(loop);

    started.get(0).join();
    Garbage.awaitCollected(data);
    assertThat(queued).isNotEmpty();
    assertThat(loop.statistics().iterations()).isEqualTo(2);
  }

  private static WeakReference<Object> runOverFreshData(SpeculativeLoop loop) {
    TxRefArray<String> array = TxRefArray.wrap(new String[] {"a", "b"});
    Script.of(e1 -> array.set(e1, 1, array.get(e1, 0))).runOn(loop);
    return new WeakReference<>(array);
  }

  @ParameterizedTest
  @EnumSource
  void anInnerLoopIsPartOfItsIterationWithItsOwnIndexAndExit(Engine engine) {
    SpeculativeLoop loop = engine.loop(3);
    Consumer<Epoch> step =
        outer ->
            loop.forRange(
                0,
                9,
                (inner, i) -> {
                  digits.set(inner, 100 * digits.get(outer) + 10 * outer.index() + inner.index());
                  if (i == 1) {
                    inner.exitLoop();
                  }
                });
    Script script = Script.of(step, step);

    assertThat(script.runOn(loop)).isEqualTo(3);

    assertThat(digits.get(PLAIN)).isEqualTo(10_11_20_21);
    assertThat(script.runs()[0]).isEqualTo(1);
    assertThat(script.runs()[1]).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource
  void aLockInAnIterationIsTakenOnceAndInOrder(Engine engine) {
    ElidedLock lock = new ElidedLock();
    List<Integer> order = new ArrayList<>();

    engine
        .loop(3)
        .forRange(
            1,
            10,
            (epoch, i) ->
                lock.run(
                    tx -> {
                      digits.set(tx, 10 * digits.get(epoch) + i);
                      tx.afterCommit(() -> order.add(i));
                    }));

    assertThat(digits.get(PLAIN)).isEqualTo(123_456_789);
    assertThat(order).isSorted().hasSize(9);
    assertThat(lock.statistics().sections()).isEqualTo(9);
  }

  @ParameterizedTest
  @EnumSource
  void aLoopInASectionRunsOnceOnItsThreadAndLeavesEffectsToIt(Engine engine) {
    ElidedLock lock = new ElidedLock();
    SpeculativeLoop loop = engine.loop(3);
    List<Boolean> lockedDuringEffect = new ArrayList<>();

    lock.run(
        tx ->
            loop.forRange(
                1,
                4,
                (epoch, i) -> {
                  digits.set(tx, 10 * digits.get(epoch) + i);
                  epoch.afterCommit(() -> lockedDuringEffect.add(lock.isLocked()));
                }));

    assertThat(digits.get(PLAIN)).isEqualTo(123);
    assertThat(lockedDuringEffect).containsExactly(false, false, false);
    assertThat(loop.statistics().nonSpeculative()).isEqualTo(3);
  }

  private static final class Table {
    static final TxLong SUM = new TxLong(0);
    static final SpeculativeLoop LOOP = Engine.FAST.loop(2);

    static {
      LOOP.forRange(0, 1000, (epoch, i) -> SUM.set(epoch, SUM.get(epoch) + i));
      new ElidedLock().run(tx -> SUM.set(tx, SUM.get(tx) + 1));
    }
  }

  @Test
  void aClassThatASpeculativeEpochInitializesIsNeverRolledBack() {
    Script script = Script.of(e1 -> digits.set(e1, Table.SUM.get(e1)));

    script.runOn(Engine.FAST.loop(2));

    assertThat(digits.get(PLAIN)).isEqualTo(499_501);
    assertThat(script.runs()).containsExactly(2);
    assertThat(Table.LOOP.statistics().nonSpeculative()).isEqualTo(1000);
  }

  private static final class Eager {
    static final SpeculativeLoop LOOP = Engine.FAST.loop(2);
    static final int END = LOOP.forRange(0, 100_000, (epoch, i) -> {});
  }

  @Test
  void anInitializersLoopAsksNoHelperIntoItsClass() {
    assertThat(Eager.END).isEqualTo(100_000);
    assertThat(Eager.LOOP.statistics().epochs()).isZero();
  }

  @Test
  void oneLoopServesSeveralThreadsAtOnce() {
    SpeculativeLoop loop = new SpeculativeLoop();
    long[] sums = new long[4];

    Actor.together(
        4,
        thread -> {
          TxLong sum = new TxLong(0);
          loop.forRange(0, 10_000, (epoch, i) -> sum.set(epoch, sum.get(epoch) + i));
          sums[thread] = sum.get(PLAIN);
        });

    assertThat(sums).containsOnly(49_995_000);
    assertThat(loop.statistics().iterations()).isEqualTo(40_000);
  }
}
