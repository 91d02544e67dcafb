package dev.homefree.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.Epoch;
import dev.homefree.LoopEvent;
import dev.homefree.SpeculativeLoop;
import dev.homefree.SquashCause;
import dev.homefree.TxLongArray;
import dev.homefree.machine.LoopBuilder;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Signal;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Epochs that outgrow what holds them: check 3 of Steffan's design, and the ownership buffer. */
class CapacityTest {
  private static final int LONGS_PER_LINE = 8;

  private final long[] words = new long[4 * LONGS_PER_LINE];
  private final TxLongArray array = TxLongArray.wrap(words);
  private final LoopBuilder oneSet =
      Machine.builder()
          .profile(Profile.builder("tiny").sets(1).ways(2).build())
          .build()
          .loopBuilder()
          .threads(2);

  private void writeThreeLines(Epoch epoch) {
    for (int line = 0; line < 3; line++) {
      array.set(epoch, line * LONGS_PER_LINE, line + 1);
    }
  }

  /** Holds the token until the second iteration has gone to sleep for it. */
  private static void runUntilSuspended(SpeculativeLoop loop, Consumer<Epoch> second) {
    AtomicReference<Thread> suspended = new AtomicReference<>();
    loop.runAll(
        List.of(
            e0 ->
                Actor.awaitUntil(
                    "the second epoch is suspended",
                    () ->
                        suspended.get() != null && LockSupport.getBlocker(suspended.get()) != null),
            e1 -> {
              suspended.set(Thread.currentThread());
              second.accept(e1);
            }));
  }

  @Test
  void aThirdLineInATwoWaySetIsAViolation() {
    SpeculativeLoop loop = oneSet.suspendOnOverflow(false).build();
    Script script = Script.of(this::writeThreeLines);

    script.runOn(loop);

    assertThat(Arrays.stream(words).sum()).isEqualTo(6);
    assertThat(script.runs()).containsExactly(2);
    assertThat(loop.statistics().squashes(SquashCause.CAPACITY)).isEqualTo(1);
  }

  @Test
  void suspensionRemovesThatViolation() {
    SpeculativeLoop loop = oneSet.build();

    runUntilSuspended(loop, this::writeThreeLines);

    assertThat(Arrays.stream(words).sum()).isEqualTo(6);
    assertThat(loop.statistics().squashes()).isZero();
    assertThat(loop.statistics().suspensions()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"true, 2, 1", "true, 3, 0", "false, 2, 0"})
  void theOwnershipBufferHoldsOnlyLinesThatAreShared(boolean shared, int lines, int squashes) {
    SpeculativeLoop loop =
        Machine.builder().build().loopBuilder().threads(3).ownershipBufferLines(lines).build();
    Signal read = new Signal();

    Script.of(
            e1 -> {
              for (int line = 0; shared && line < 3; line++) {
                array.get(e1, line * LONGS_PER_LINE);
              }
              read.give();
            },
            e2 -> {
              read.await();
              writeThreeLines(e2);
            })
        .runOn(loop);

    assertThat(Arrays.stream(words).sum()).isEqualTo(6);
    assertThat(loop.statistics().squashes(SquashCause.CAPACITY)).isEqualTo(squashes);
  }

  @ParameterizedTest
  @CsvSource({"1, DEPENDENCE", "0, CAPACITY"})
  void aVictimCacheKeepsSpilledLinesAndStillSeesTheirConflicts(int entries, SquashCause cause) {
    SpeculativeLoop loop = oneSet.suspendOnOverflow(false).victimCacheLines(entries).build();

    Script.of(
            e1 ->
                array.set(e1, 2 * LONGS_PER_LINE, array.get(e1, 0) + array.get(e1, LONGS_PER_LINE)))
        .thenHead(e0 -> array.set(e0, 0, 5))
        .runOn(loop);

    assertThat(words[2 * LONGS_PER_LINE]).isEqualTo(5);
    assertThat(loop.statistics().squashes(cause))
        .isEqualTo(loop.statistics().squashes())
        .isEqualTo(1);
    assertThat(loop.statistics().count(LoopEvent.SPILL)).isEqualTo(entries);
  }

  @Test
  void anOrdinaryStoreViolatesEvenAWriteOnlyCopy() {
    Machine machine = Machine.builder().build();
    SpeculativeLoop loop = machine.loopBuilder().build();
    Script script = Script.of(e1 -> array.set(e1, 0, 1));

    script.thenHead(e0 -> Actor.elsewhere(() -> array.set(machine.tx(), 1, 2))).runOn(loop);

    assertThat(words).startsWith(1, 2);
    assertThat(script.runs()).containsExactly(2);
  }

  @Test
  void theFastEngineBoundsItsLogBySuspending() {
    SpeculativeLoop loop = Engine.FAST.loop(2);

    runUntilSuspended(
        loop,
        e1 ->
            array.set(
                e1, 1, IntStream.range(0, 100_000).mapToLong(i -> array.get(e1, 0) + 1).sum()));

    assertThat(words[1]).isEqualTo(100_000);
    assertThat(loop.statistics().squashes()).isZero();
    assertThat(loop.statistics().suspensions()).isEqualTo(1);
  }

  @Test
  void aBlockedHeadLetsExactlyTheWindowBegin() {
    SpeculativeLoop loop =
        SpeculativeLoop.builder()
            .threads(2)
            .epochSize(1)
            .window(8)
            .executor(Engine.THREADS)
            .build();
    AtomicReference<Thread> runner = new AtomicReference<>();
    AtomicInteger begun = new AtomicInteger();
    AtomicInteger begunBehindHead = new AtomicInteger();

    loop.forRange(
        0,
        100,
        (epoch, i) -> {
          begun.incrementAndGet();
          if (i > 0) {
            runner.set(Thread.currentThread());
            return;
          }
          Actor.awaitUntil(
              "the window is full",
              () -> runner.get() != null && LockSupport.getBlocker(runner.get()) != null);
          begunBehindHead.set(begun.get());
        });

    assertThat(begunBehindHead).hasValue(8);
    assertThat(loop.statistics().iterations()).isEqualTo(100);
  }
}
