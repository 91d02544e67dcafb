package dev.homefree.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.LoopEvent;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.machine.LoopBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The checks of Cintra et al.'s table, and of Bulk's signatures for TLS. */
class DisambiguationTest extends Timed {
  @ParameterizedTest
  @CsvSource({"1, 2, 2", "2, 1, 1"})
  void aLoadBeforeTheStoreSquashesItsSuccessorsTooAndOneAfterIsForwarded(
      int loadTick, int storeTick, int expectedRuns) {
    behindHead(table(), List.of(storeAt(storeTick, 7), loadAt(loadTick), e3 -> {}));

    assertThat(seen.get(PLAIN)).isEqualTo(7);
    assertThat(runs).containsExactly(1, 1, expectedRuns, expectedRuns);
    assertThat(count(LoopEvent.FORWARDED_LOAD)).isEqualTo(1);
  }

  @Test
  void rewritingAForwardedWordSquashesItsReader() {
    behindHead(table(), List.of(storeAt(1, 7).andThen(storeAt(3, 8)), loadAt(2)));

    assertThat(seen.get(PLAIN)).isEqualTo(8);
    assertThat(runs).containsExactly(1, 1, 2);
  }

  @Test
  void aStoreInBetweenShieldsTheReader() {
    behindHead(table(), List.of(storeAt(3, 1), storeAt(1, 2), loadAt(2)));

    assertThat(seen.get(PLAIN)).isEqualTo(2);
    assertThat(runs).containsOnly(1);
  }

  @Test
  void aReaderGetsItsNearestPredecessorsVersionWhichOutsidersCannotSee() {
    long[] outside = {-1};

    behindHead(
        table(),
        List.of(
            storeAt(1, 1),
            loadAt(2).andThen(e2 -> outside[0] = x.get(machine.tx())),
            storeAt(1, 3)));

    assertThat(List.of(seen.get(PLAIN), outside[0], x.get(PLAIN))).containsExactly(1L, 0L, 3L);
    assertThat(runs).containsOnly(1);
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 2"})
  void onlyBitsPerLineSquashOverANeighbouringWord(boolean words, int readerRuns) {
    TxLongArray line = new TxLongArray(2);

    behindHead(
        table().trackWords(words),
        List.of(
            e1 -> {
              at(2);
              line.set(e1, 1, 1);
            },
            e2 -> line.get(e2, 0)));

    assertThat(runs[2]).isEqualTo(readerRuns);
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 2"})
  void andOverItsStoresOutOfOrder(boolean words, int laterRuns) {
    TxLongArray line = new TxLongArray(2);

    behindHead(
        table().trackWords(words),
        List.of(
            e1 -> {
              at(2);
              line.set(e1, 1, 1);
            },
            e2 -> line.set(e2, 0, 2)));

    assertThat(List.of(line.get(PLAIN, 0), line.get(PLAIN, 1))).containsExactly(2L, 1L);
    assertThat(runs[2]).isEqualTo(laterRuns);
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void storesToOneWordAreOnlyVersions(boolean words) {
    behindHead(table().trackWords(words), List.of(storeAt(2, 1), storeAt(1, 2)));

    assertThat(x.get(PLAIN)).isEqualTo(2);
    assertThat(runs).containsOnly(1);
  }

  @Test
  void aOneEntryTableStallsEpochsYetTheLoopFinishes() {
    TxLongArray lines = new TxLongArray(8 * 40);

    run(
        table().tableEntries(1),
        40,
        (epoch, i) -> {
          lines.set(epoch, 8 * i, i + x.get(epoch));
          machine.cpu().compute(TICK);
        });

    assertThat(lines.get(PLAIN, 8 * 39)).isEqualTo(39);
    assertThat(loop.statistics().suspensions()).isGreaterThan(20);
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 0", "2, 2, 1"})
  void aGlobalTableSquashesWholeChunksAndHearsOnlyOfAChunksFirstAccess(
      int nodes, int innocentsRuns, int global) {
    TxLong shared = new TxLong(0);

    behindHead(
        table().nodes(nodes), List.of(storeAt(2, 7), shared::get, loadAt(1).andThen(shared::get)));

    assertThat(runs).containsExactly(1, 1, innocentsRuns, 2);
    assertThat(Long.signum(count(LoopEvent.GLOBAL_MESSAGE))).isEqualTo(global);
    assertThat(count(LoopEvent.GLOBAL_MESSAGE)).isLessThan(count(LoopEvent.TABLE_MESSAGE));
  }

  /**
   * Iteration 1 stores at the given tick and ends at tick 12. Its child begins at tick 10, on the
   * first core.
   */
  private int runsOfChild(boolean partialOverlap, int storeTick) {
    behindHead(
        machine
            .loopBuilder()
            .threads(2)
            .detector(LoopBuilder.Detector.SIGNATURES)
            .partialOverlap(partialOverlap),
        List.of(storeAt(storeTick, 7).andThen(e1 -> at(12)), loadAt(0)));
    assertThat(seen.get(PLAIN)).isEqualTo(7);
    return runs[2];
  }

  @ParameterizedTest
  @CsvSource({"true, 1, 1", "false, 1, 2", "true, 11, 2", "false, 11, 2"})
  void partialOverlapSparesOnlyTheReaderOfAWriteFromBeforeItBegan(
      boolean partialOverlap, int storeTick, int expectedRuns) {
    assertThat(runsOfChild(partialOverlap, storeTick)).isEqualTo(expectedRuns);
  }
}
