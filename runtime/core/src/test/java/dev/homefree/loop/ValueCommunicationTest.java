package dev.homefree.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.LoopEvent;
import dev.homefree.SquashCause;
import dev.homefree.machine.LoopBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Steffan's checks 6 to 8: silent stores, value prediction and dynamic synchronization. */
class ValueCommunicationTest extends Timed {
  @ParameterizedTest
  @CsvSource({"true, 1", "false, 2"})
  void aSilentStoreSparesALaterReader(boolean silent, int readerRuns) {
    x.set(PLAIN, 5);

    behindHead(coherence().silentStores(silent), List.of(storeAt(2, 5), loadAt(1)));

    assertThat(runs[2]).isEqualTo(readerRuns);
    assertThat(seen.get(PLAIN)).isEqualTo(5);
  }

  @Test
  void aStoreThatWasSilentIsPerformedIfMemoryHasChangedSince() {
    x.set(PLAIN, 5);

    behindHead(coherence().silentStores(true), List.of(storeAt(2, 7), storeAt(1, 5)));

    assertThat(x.get(PLAIN)).isEqualTo(5);
    assertThat(count(LoopEvent.SILENT_STORE)).isEqualTo(1);
    assertThat(loop.statistics().squashes()).isZero();
  }

  private void countWith(LoopBuilder builder, int iterations, LongBinaryOperator next) {
    run(
        builder,
        iterations,
        (epoch, i) -> {
          long value = x.get(epoch);
          machine.cpu().compute(TICK);
          x.set(epoch, next.applyAsLong(value, i));
        });
  }

  @Test
  void aStrideIsPredictedAfterWarmUpAndAJumpIsAMisprediction() {
    countWith(coherence().valuePrediction(true), 300, (value, i) -> value + (i == 200 ? 1000 : 3));

    assertThat(x.get(PLAIN)).isEqualTo(299 * 3 + 1000);
    assertThat(Arrays.copyOfRange(runs, 20, 200)).containsOnly(1);
    assertThat(Arrays.copyOfRange(runs, 230, 300)).containsOnly(1);
    assertThat(loop.statistics().squashes(SquashCause.MISPREDICTION)).isPositive();
  }

  @Test
  void aRepeatingSequenceIsPredictedByContext() {
    countWith(coherence().valuePrediction(true), 200, (value, i) -> (value + 1) % 3);

    assertThat(x.get(PLAIN)).isEqualTo(200 % 3);
    assertThat(Arrays.copyOfRange(runs, 30, 200)).containsOnly(1);
  }

  @ParameterizedTest
  @CsvSource({"16, 40, 64", "0, 300, 400"})
  void anUnpredictableDependenceBecomesStallsThatAResetEnds(
      int resetEpochs, int fewestStalls, int mostStalls) {
    run(
        coherence().dynamicSynchronization(true).resetEpochs(resetEpochs),
        400,
        (epoch, i) -> {
          long value = x.get(epoch);
          machine.cpu().compute(TICK);
          if (i < 50) {
            x.set(epoch, 31 * value + i);
          }
        });

    assertThat(count(LoopEvent.SYNCHRONIZED_LOAD)).isBetween((long) fewestStalls, mostStalls + 4L);
    assertThat(loop.statistics().squashes(SquashCause.DEPENDENCE)).isLessThan(4);
  }

  @Test
  void settingsOfAnotherDetectorAreRefusedByName() {
    assertThatThrownBy(table().silentStores(true)::build)
        .hasMessage("silentStores is a setting of [COHERENCE], not of TABLE");
    assertThatThrownBy(coherence().merge(LoopBuilder.Merge.LAZY)::build)
        .hasMessageStartingWith("merge is a setting");
    assertThatThrownBy(table().nodes(3)::build).hasMessageContaining("nodes must divide threads");
  }
}
