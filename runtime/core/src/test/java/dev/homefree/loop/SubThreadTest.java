package dev.homefree.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.homefree.Dependence;
import dev.homefree.Epoch;
import dev.homefree.LoopCancelledException;
import dev.homefree.LoopEvent;
import dev.homefree.SpeculativeLoop;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.machine.LoopBuilder;
import dev.homefree.testing.Signal;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The checks of Colohan et al.'s sub-threads. */
class SubThreadTest extends Timed {
  private final int[][] stepRuns = new int[3][4];
  private final long[] done = new long[3 * 32];
  private final TxLongArray marks = TxLongArray.wrap(done);

  /**
   * Runs three iterations of four steps, each of which marks itself done and passes on how many
   * have been.
   */
  private void runSteps(SpeculativeLoop on, int iterations, BiConsumer<Epoch, Integer> step) {
    BiFunction<Epoch, Integer, Integer> counted =
        (epoch, number) -> {
          int iteration = (int) epoch.index();
          stepRuns[iteration][number]++;
          step.accept(epoch, number);
          marks.set(
              epoch,
              32 * iteration + 8 * number,
              marks.get(epoch, 32 * iteration + 8 * number) + 1);
          return number + 1;
        };
    assertThat(on.forRangeInSteps(0, iterations, index -> 0, Collections.nCopies(4, counted)))
        .isEqualTo(iterations);
    assertThat(Arrays.stream(done).sum()).isEqualTo(4L * iterations);
  }

  @ParameterizedTest
  @CsvSource({"COHERENCE, 8, 1", "COHERENCE, 1, 2", "TABLE, 8, 1", "TABLE, 1, 2"})
  void aViolationOfStepThreeRewindsOnlySoFar(
      LoopBuilder.Detector detector, int subThreads, int earlyRuns) {
    loop = machine.loopBuilder().detector(detector).subThreads(subThreads).build();

    machine.simulate(
        1,
        thread ->
            runSteps(
                loop,
                2,
                (epoch, step) -> {
                  if (epoch.index() == 0 && step == 0) {
                    storeAt(5, 7).accept(epoch);
                  } else if (epoch.index() == 1 && step == 2) {
                    loadAt(0).accept(epoch);
                  }
                }));

    assertThat(stepRuns[1]).containsExactly(earlyRuns, earlyRuns, 2, 2);
    assertThat(seen.get(PLAIN)).isEqualTo(7);
  }

  @Test
  void theDefaultLoopRewindsInPartToo() {
    Signal ended = new Signal();
    loop = Engine.FAST.loop(2);

    runSteps(
        loop,
        2,
        (epoch, step) -> {
          if (epoch.index() == 0 && step == 0) {
            ended.await();
            x.set(epoch, 7);
          } else if (epoch.index() == 1 && step == 2) {
            seen.set(epoch, x.get(epoch));
          } else if (epoch.index() == 1 && step == 3) {
            ended.give();
          }
        });

    assertThat(stepRuns[1]).containsExactly(1, 1, 2, 2);
    assertThat(seen.get(PLAIN)).isEqualTo(7);
    assertThat(count(LoopEvent.PARTIAL_REWIND)).isEqualTo(1);
  }

  @Test
  void aLaterEpochRewindsToWhereItWasWhenTheDroppedWorkBegan() {
    loop = table().subThreads(8).build();

    // Epoch 1 begins its third step at tick 2, when epoch 2 is in its second.
    machine.simulate(
        1,
        thread ->
            runSteps(
                loop,
                3,
                (epoch, step) -> {
                  switch ((int) epoch.index() * 10 + step) {
                    case 0 -> storeAt(8, 7).accept(epoch);
                    case 11 -> at(2);
                    case 12 -> loadAt(0).accept(epoch);
                    case 20 -> at(1);
                    case 21 -> at(3);
                    default -> {}
                  }
                }));

    assertThat(stepRuns[1]).containsExactly(1, 1, 2, 2);
    assertThat(stepRuns[2]).containsExactly(1, 2, 2, 2);
  }

  @ParameterizedTest
  @EnumSource(names = {"COHERENCE", "TABLE"})
  void anEscapedAllocatorCausesNoViolationAndIsUndoneWithItsAttempts(
      LoopBuilder.Detector detector) {
    Set<Integer> allocated = new HashSet<>();
    int[] allocations = {0};

    run(
        machine.loopBuilder().detector(detector).epochSize(3).subThreads(3),
        60,
        (epoch, i) -> {
          epoch.escape(
              () -> {
                allocated.add(++allocations[0]);
                return allocations[0];
              },
              allocated::remove);
          long value = i % 7 == 0 ? x.get(epoch) : 0;
          machine.cpu().compute(TICK);
          if (i % 7 == 0) {
            x.set(epoch, value + 1);
          }
          if (i == 49) {
            epoch.exitLoop();
          }
        });

    assertThat(allocated).hasSize(50);
    assertThat(allocations[0]).isGreaterThan(55);
    assertThat(loop.dependences()).extracting(Dependence::name).containsExactly("x");
  }

  @Test
  void theProfileRanksARareCostlyDependenceAboveAFrequentCheapOne() {
    TxLong rare = new TxLong("rare", 0);

    run(
        coherence().threads(2),
        60,
        (epoch, i) -> {
          TxLong cell = i < 2 ? rare : x;
          long value = cell.get(epoch);
          machine.cpu().compute(i < 2 ? 1000 * TICK : TICK);
          cell.set(epoch, value + 1);
        });

    assertThat(loop.dependences()).extracting(Dependence::name).containsExactly("rare", "x");
    assertThat(loop.dependences().get(1).squashes()).isGreaterThan(20);
  }

  @Test
  void anInterruptLeavesWholeIterations() {
    loop = Engine.FAST.loop(1);
    BiFunction<Epoch, Integer, Integer> step =
        (epoch, number) -> {
          x.set(epoch, x.get(epoch) + 1);
          Thread.currentThread().interrupt();
          return number;
        };

    Throwable thrown =
        catchThrowable(() -> loop.forRangeInSteps(0, 5, index -> 0, List.of(step, step, step)));

    assertThat(Thread.interrupted()).isTrue();
    assertThat(((LoopCancelledException) thrown).nextIndex()).isEqualTo(1);
    assertThat(x.get(PLAIN)).isEqualTo(3);
  }
}
