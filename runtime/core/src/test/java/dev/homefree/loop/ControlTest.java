package dev.homefree.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.homefree.Epoch;
import dev.homefree.LoopCancelledException;
import dev.homefree.SpeculativeLoop;
import dev.homefree.SquashCause;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.machine.Machine;
import dev.homefree.testing.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Exits, exceptions, effects and interrupts: check 5 of Steffan's design, and the hazards. */
class ControlTest {
  private static final Tx PLAIN = Tx.plain();

  private final long[] written = new long[12];
  private final TxLongArray array = TxLongArray.wrap(written);
  private final TxLong x = new TxLong("x", 0);
  private final List<Object> effects = new ArrayList<>();

  /**
   * Runs 12 iterations in epochs of 4, the first of which waits until iteration {@code k} has run.
   */
  private int runWithSpeculationThrough(SpeculativeLoop loop, int k, ObjIntConsumer<Epoch> body) {
    Signal reached = new Signal();
    return loop.forRange(
        0,
        12,
        (epoch, i) -> {
          if (i == 0) {
            reached.await();
          }
          try {
            array.set(epoch, i, 1);
            body.accept(epoch, i);
          } finally {
            if (i == k) {
              reached.give();
            }
          }
        });
  }

  private static SpeculativeLoop epochsOfFour(Engine engine) {
    return engine.loop(3, 4, Engine.THREADS);
  }

  private void assertWrittenBelow(int end) {
    assertThat(written).isEqualTo(IntStream.range(0, 12).mapToLong(i -> i < end ? 1 : 0).toArray());
  }

  @ParameterizedTest
  @EnumSource
  void aStaleZeroDivisorNeverSurfaces(Engine engine) {
    SpeculativeLoop loop = engine.loop(2);

    Script.of(e1 -> array.set(e1, 0, 42 / x.get(e1))).thenHead(e0 -> x.set(e0, 6)).runOn(loop);

    assertThat(written[0]).isEqualTo(7);
    assertThat(loop.statistics().squashes()).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource
  void spinningOnAStaleValueEnds(Engine engine) {
    Signal spinning = new Signal();
    SpeculativeLoop loop = engine.loop(2);

    loop.runAll(
        List.of(
            e0 -> {
              spinning.await();
              x.set(e0, 1);
            },
            e1 -> {
              long flag = x.get(e1);
              spinning.give();
              while (flag == 0) {
                e1.poll();
              }
              array.set(e1, 0, flag);
            }));

    assertThat(written[0]).isEqualTo(1);
    assertThat(loop.statistics().squashes(SquashCause.DEPENDENCE)).isEqualTo(1);
  }

  private static long recurseWhileZero(TxLong flag, Epoch epoch) {
    return flag.get(epoch) != 0 ? 1 : recurseWhileZero(flag, epoch) + 1;
  }

  @Test
  void aDoomedStackOverflowNeverSurfaces() {
    Script.of(e1 -> array.set(e1, 0, recurseWhileZero(x, e1)))
        .thenHead(e0 -> x.set(e0, 1))
        .runOn(
            SpeculativeLoop.builder()
                .threads(2)
                .epochSize(1)
                .executor(task -> new Thread(null, task, "small", 1 << 17).start())
                .build());

    assertThat(written[0]).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource
  void anExceptionLeavesTheSequentialPrefixAndItsEffects(Engine engine) {
    RuntimeException failure = new IllegalStateException("iteration 6");

    assertThatThrownBy(
            () ->
                runWithSpeculationThrough(
                    epochsOfFour(engine),
                    6,
                    (epoch, i) -> {
                      epoch.afterCommit(() -> effects.add(i));
                      if (i == 6) {
                        throw failure;
                      }
                    }))
        .isSameAs(failure);

    assertWrittenBelow(7);
    assertThat(effects).containsExactly(0, 1, 2, 3, 4, 5, 6);
  }

  @ParameterizedTest
  @EnumSource
  void anExitLeavesTheSequentialPrefix(Engine engine) {
    SpeculativeLoop loop = epochsOfFour(engine);

    int last =
        runWithSpeculationThrough(
            loop,
            11,
            (epoch, i) -> {
              if (i == 5) {
                epoch.exitLoop();
              }
            });

    assertThat(last).isEqualTo(5);
    assertWrittenBelow(6);
    assertThat(loop.statistics().iterations()).isEqualTo(6);
  }

  @ParameterizedTest
  @EnumSource
  void aStaleExitIsForgotten(Engine engine) {
    Script script =
        Script.of(
                e1 -> {
                  if (x.get(e1) == 0) {
                    e1.exitLoop();
                  }
                },
                e2 -> array.set(e2, 0, 1))
            .thenHead(e0 -> x.set(e0, 1));

    assertThat(script.runOn(engine.loop(3))).isEqualTo(3);
    assertWrittenBelow(1);
  }

  @ParameterizedTest
  @EnumSource
  void anEffectSeesItsOwnIterationAndOneThatThrowsEndsTheLoopThere(Engine engine) {
    SpeculativeLoop loop = epochsOfFour(engine);

    assertThatThrownBy(
            () ->
                runWithSpeculationThrough(
                    loop,
                    7,
                    (epoch, i) -> {
                      epoch.reduce(x, 1, Long::sum);
                      epoch.afterCommit(() -> assertThat(i).isNotEqualTo(5));
                      epoch.afterCommit(
                          () -> effects.add(Arrays.stream(written).sum() + x.get(PLAIN)));
                    }))
        .isInstanceOf(AssertionError.class);

    assertWrittenBelow(6);
    assertThat(effects).containsExactly(2L, 4L, 6L, 8L, 10L, 12L);
    assertThat(loop.statistics().speculative()).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource
  void anOperatorThatThrowsDoesSoAtItsOwnIteration(Engine engine) {
    x.set(PLAIN, Long.MAX_VALUE - 5);

    assertThatThrownBy(
            () ->
                runWithSpeculationThrough(
                    epochsOfFour(engine), 7, (epoch, i) -> epoch.reduce(x, 1, Math::addExact)))
        .isInstanceOf(ArithmeticException.class);

    assertWrittenBelow(6);
    assertThat(x.get(PLAIN)).isEqualTo(Long.MAX_VALUE);
  }

  @ParameterizedTest
  @EnumSource
  void codeAfterAwaitHomefreeRunsOnceEvenIfTheAbortIsSwallowed(Engine engine) {
    Signal read = new Signal();

    engine
        .loop(2)
        .runAll(
            List.of(
                e0 -> {
                  read.await();
                  x.set(e0, 1);
                },
                e1 -> {
                  array.set(e1, 0, x.get(e1));
                  read.give();
                  try {
                    e1.awaitHomefree();
                    effects.add(written[0]);
                  } catch (Throwable swallowed) {
                    e1.afterCommit(() -> effects.add("from a doomed attempt"));
                  }
                }));

    assertThat(effects).containsExactly(1L);
  }

  @ParameterizedTest
  @EnumSource
  void anExplicitAbortRerunsTheIterationHomefree(Engine engine) {
    SpeculativeLoop loop = engine.loop(2);

    Script.of(
            e1 -> {
              array.set(e1, 0, array.get(e1, 0) + 1);
              if (e1.isSpeculative()) {
                e1.abort(0);
              }
            })
        .runOn(loop);

    assertWrittenBelow(1);
    assertThat(loop.statistics().squashes(SquashCause.EXPLICIT)).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource
  void anInterruptCancelsAndLeavesAPrefix(Engine engine) {
    Thread caller = Thread.currentThread();
    SpeculativeLoop loop = engine.loop(3, 2, Engine.THREADS);

    Throwable thrown =
        catchThrowable(
            () ->
                loop.whileLoop(
                    epoch -> {
                      x.set(epoch, x.get(epoch) + 1);
                      array.set(epoch, 0, epoch.index() + 1);
                      if (epoch.index() == 50) {
                        epoch.afterCommit(caller::interrupt);
                      }
                      return true;
                    }));

    assertThat(Thread.interrupted()).isTrue();
    assertThat(((LoopCancelledException) thrown).nextIndex())
        .isGreaterThan(50)
        .isEqualTo(x.get(PLAIN))
        .isEqualTo(written[0]);
  }

  @ParameterizedTest
  @EnumSource
  void aHandleIsUselessInAnEffectAndAfterTheLoop(Engine engine) {
    SpeculativeLoop loop = engine.loop(1);
    AtomicReference<Epoch> leaked = new AtomicReference<>();

    loop.forRange(0, 1, (epoch, i) -> leaked.set(epoch));

    assertThatThrownBy(() -> x.get(leaked.get())).hasMessageContaining("after its section ended");
    assertThatThrownBy(
            () -> loop.forRange(0, 1, (epoch, i) -> epoch.afterCommit(() -> x.get(epoch))))
        .isInstanceOf(IllegalStateException.class);
  }

  @Test
  void rangesEndWhereTheJavaLoopWould() {
    SpeculativeLoop loop = new SpeculativeLoop();

    assertThat(loop.forRange(5, 2, (epoch, i) -> effects.add(i))).isEqualTo(5);
    assertThat(
            loop.forRange(
                Integer.MAX_VALUE - 2,
                Integer.MAX_VALUE,
                (epoch, i) -> epoch.afterCommit(() -> effects.add(i))))
        .isEqualTo(Integer.MAX_VALUE);
    assertThat(
            loop.forEach(
                List.of("a", "b"), (epoch, item) -> epoch.afterCommit(() -> effects.add(item))))
        .isEqualTo(2);
    assertThat(loop.whileLoop(epoch -> epoch.index() < 3)).isEqualTo(3);
    assertThat(effects).containsExactly(Integer.MAX_VALUE - 2, Integer.MAX_VALUE - 1, "a", "b");
  }

  @Test
  void badSettingsAreRefusedByName() {
    assertThatThrownBy(() -> SpeculativeLoop.builder().window(0)).hasMessageContaining("window");
    assertThatThrownBy(() -> Machine.builder().cores(2).build().loopBuilder().threads(3))
        .hasMessage("threads must be 1 to 2: 3");
  }
}
