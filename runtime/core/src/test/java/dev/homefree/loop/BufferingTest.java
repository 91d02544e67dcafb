package dev.homefree.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.Epoch;
import dev.homefree.LoopEvent;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.machine.LoopBuilder;
import dev.homefree.machine.Profile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The checks of Prvulovic et al.'s bottlenecks and of Garzarán et al.'s taxonomy. */
class BufferingTest extends Timed {
  @ParameterizedTest
  @CsvSource({"EAGER, 10", "EAGER, 10000", "LAZY, 10", "LAZY, 10000"})
  void aLazyCommitTouchesNoWordAndAnEagerOneAll(LoopBuilder.Merge merge, int words) {
    long[] data = new long[words];
    TxLongArray array = TxLongArray.wrap(data);

    behindHead(
        table().merge(merge),
        List.of(e1 -> IntStream.range(0, words).forEach(i -> array.set(e1, i, 1))));

    assertThat(data).containsOnly(1);
    assertThat(count(LoopEvent.WORD_COMMITTED))
        .isEqualTo(merge == LoopBuilder.Merge.EAGER ? words : 0);
    assertThat(count(LoopEvent.WORD_MERGED)).isEqualTo(merge == LoopBuilder.Merge.LAZY ? words : 0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void linesThatDoNotFitStallOrSpillAndSpilledLoadsAreStillWatched(boolean spills) {
    machine = machineOf(Profile.builder("tiny").sets(1).ways(2).build());
    long[] data = new long[32];
    TxLongArray lines = TxLongArray.wrap(data);
    List<Boolean> finishedEarly = new ArrayList<>();

    behindHead(
        table().overflowArea(spills),
        List.of(
            storeAt(5, 7),
            e2 -> {
              IntStream.range(0, 3).forEach(line -> lines.set(e2, 8 * line, 1));
              lines.set(e2, 24, x.get(e2));
              finishedEarly.add(machine.cycles() < 10 * TICK && data[0] == 0);
            }));

    assertThat(data[24]).isEqualTo(7);
    assertThat(finishedEarly).isEqualTo(spills ? List.of(true, true) : List.of(false));
    assertThat(loop.statistics().suspensions()).isEqualTo(spills ? 0 : 1);
  }

  private enum AccessPattern {
    NO_WRITER,
    NO_EXPOSED_READER,
    NO_SHARING
  }

  private long messages(AccessPattern pattern, boolean enabled, int iterations) {
    machine = machineOf(Profile.ideal());
    Map<Thread, TxLong> own = new HashMap<>();
    run(
        table().merge(LoopBuilder.Merge.LAZY).accessPatterns(enabled),
        iterations,
        (epoch, i) -> {
          TxLong cell =
              pattern == AccessPattern.NO_SHARING
                  ? own.computeIfAbsent(Thread.currentThread(), thread -> new TxLong(0))
                  : x;
          if (pattern != AccessPattern.NO_EXPOSED_READER) {
            cell.get(epoch);
          }
          if (pattern != AccessPattern.NO_WRITER) {
            cell.set(epoch, cell == x ? i : 0);
          }
          machine.cpu().compute(TICK);
        });
    return count(LoopEvent.TABLE_MESSAGE);
  }

  @ParameterizedTest
  @EnumSource
  void eachPatternsTrafficStopsGrowing(AccessPattern pattern) {
    assertThat(messages(pattern, true, 200)).isEqualTo(messages(pattern, true, 100)).isLessThan(20);
    assertThat(messages(pattern, false, 200)).isEqualTo(2 * messages(pattern, false, 100));
  }

  @Test
  void aStoreStillSquashesASuccessorThatReadItsLineSilently() {
    TxLongArray line = new TxLongArray(2);
    Consumer<Epoch> reader = epoch -> seen.set(epoch, line.get(epoch, 0) + line.get(epoch, 1));

    behindHead(
        table().accessPatterns(true),
        List.of(
            e1 -> {
              at(2);
              line.set(e1, 1, 7);
            },
            reader));

    assertThat(seen.get(PLAIN)).isEqualTo(7);
    assertThat(runs[2]).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "SINGLE_TASK, false, 1",
    "SINGLE_VERSION, false, 7",
    "SINGLE_VERSION, true, 1",
    "MULTI_VERSION, true, 7"
  })
  void behindABlockedHeadACoreGetsAsFarAsItsBufferingAllows(
      LoopBuilder.Separation separation, boolean scratch, int finished) {
    List<Integer> early = new ArrayList<>();

    run(
        table().threads(2).window(8).separation(separation),
        30,
        (epoch, i) -> {
          at(i == 0 ? 10 : 0);
          if (scratch) {
            x.set(epoch, i);
          }
          if (machine.cycles() < 10 * TICK) {
            early.add(i);
          }
        });

    assertThat(early).hasSize(finished);
    assertThat(runs).containsOnly(1);
  }

  @Test
  void oneCoreKeepsTwoVersionsAndAReaderBetweenThemGetsTheOlder() {
    behindHead(
        table().threads(3).window(8),
        List.of(storeAt(0, 3).andThen(e1 -> at(1)), loadAt(5), storeAt(0, 5)));

    assertThat(seen.get(PLAIN)).isEqualTo(3);
    assertThat(runs).containsOnly(1);
  }

  @ParameterizedTest
  @CsvSource({"FUTURE, 1, 2, 30", "FUTURE, 2, 1, 30", "LAZY, 1, 2, 0"})
  void futureMemoryHoldsTheNewestVersionUntilItIsSquashed(
      LoopBuilder.Merge merge, int firstTick, int thirdTick, long inMemory) {
    TxLong skip = new TxLong(0);
    List<Long> memory = new ArrayList<>();

    behindHead(
        table().merge(merge),
        List.of(
            storeAt(firstTick, 10),
            loadAt(3)
                .andThen(
                    e2 -> {
                      memory.add(x.get(PLAIN));
                      skip.set(e2, 1);
                      memory.add(x.get(PLAIN));
                    }),
            e3 -> {
              if (skip.get(e3) == 0) {
                at(thirdTick);
                IntStream.range(0, 1000).forEach(i -> x.set(e3, 30));
              }
            }));

    boolean future = merge == LoopBuilder.Merge.FUTURE;
    assertThat(memory).containsExactly(inMemory, future ? 10L : 0L);
    assertThat(List.of(seen.get(PLAIN), x.get(PLAIN))).containsOnly(10L);
    assertThat(count(LoopEvent.UNDO_RECORD)).as("x twice, seen and skip").isEqualTo(future ? 4 : 0);
    assertThat(count(LoopEvent.WORD_RESTORED)).isEqualTo(future ? 1 : 0);
  }
}
