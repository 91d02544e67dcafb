package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.ElidedLock;
import dev.homefree.LoopEvent;
import dev.homefree.LoopStatistics;
import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each part of a profile, by the cycles that it adds. */
class ProfileModelTest {
  private static final int LINE_WORDS = 8;

  private final TxLongArray data = new TxLongArray("data", 4096 * LINE_WORDS);

  private static Profile.Builder quiet() {
    return Profile.builder("quiet").spuriousAbortRate(0).evictionAbortRate(0);
  }

  private static Machine.Builder clocked(Profile.Builder profile, int cores) {
    return Machine.builder().profile(profile.build()).cores(cores).simulatedClock(true);
  }

  private long scan(Machine machine, int lines) {
    return machine.simulate(
        1,
        core ->
            IntStream.range(0, lines).forEach(line -> data.get(machine.tx(), line * LINE_WORDS)));
  }

  @Test
  void aLineComesFromTheNearestLevelThatHasIt() {
    Machine machine =
        clocked(
                quiet()
                    .sets(1)
                    .ways(2)
                    .secondLevelKilobytes(1)
                    .sharedCacheKilobytes(4)
                    .cycles(Cost.MEMORY, 300)
                    .cycles(Cost.INSTRUCTIONS, 1),
                1)
            .build();
    assertThat(scan(machine, 8)).as("memory").isEqualTo(8 * (5 + 32 + 300));
    assertThat(scan(machine, 8)).as("second level").isEqualTo(8 * (5 + 8));
    scan(machine, 48);
    assertThat(scan(machine, 48)).as("shared cache").isEqualTo(48 * (5 + 32));
    scan(machine, 256);
    assertThat(scan(machine, 256)).as("memory again").isEqualTo(256 * (5 + 32 + 300));
  }

  @ParameterizedTest
  @CsvSource({"CROSSBAR, 1", "MESH, 6", "TORUS, 2"})
  void aMissTravelsToTheFirstNodeThatTouchedItsLine(Interconnect interconnect, int links) {
    Machine machine =
        clocked(
                quiet()
                    .coresPerNode(1)
                    .interconnect(interconnect)
                    .cycles(Cost.REMOTE, 100)
                    .cycles(Cost.HOP, 7),
                16)
            .build();
    assertThat(scan(machine, 1)).isEqualTo(4 + 32);
    long far =
        machine.simulate(
            16,
            core -> {
              if (core == 15) {
                data.get(machine.tx(), 0);
              }
            });
    assertThat(far).isEqualTo(4 + 32 + 2 * (100 + 7L * links));
  }

  @Test
  void hyperthreadsShareTimeAndWays() {
    for (int threads = 2; threads <= 3; threads++) {
      Machine machine = clocked(quiet().physicalCores(2).sets(1), threads).build();
      boolean[] fits = new boolean[threads];
      long[] took = new long[threads];
      machine.simulate(
          threads,
          thread -> {
            machine.cpu().compute(1000);
            took[thread] = machine.cycles();
            fits[thread] =
                machine
                    .transaction(
                        tx ->
                            IntStream.range(0, 6)
                                .forEach(line -> data.set(tx, (6 * thread + line) * LINE_WORDS, 1)))
                    .committed();
          });
      assertThat(took[0]).isEqualTo(threads == 2 ? 1000 : 2000);
      assertThat(took[1]).isEqualTo(1000);
      assertThat(fits[0]).isEqualTo(threads == 2);
      assertThat(fits[1]).isTrue();
    }
  }

  @ParameterizedTest
  @CsvSource({"64, true, false", "32, true, true", "64, false, false", "32, false, true"})
  void theLineSizeDecidesFalseSharing(int lineBytes, boolean simulated, boolean commits) {
    Machine machine = clocked(quiet().lineBytes(lineBytes), 2).simulatedClock(simulated).build();
    boolean[] committed = new boolean[1];
    Runnable neighbour = () -> data.set(machine.tx(), 4, 1);
    Consumer<Runnable> reader =
        meanwhile ->
            committed[0] =
                machine
                    .transaction(
                        tx -> {
                          data.get(tx, 0);
                          meanwhile.run();
                        })
                    .committed();
    if (simulated) {
      machine.simulate(
          2,
          core -> {
            if (core == 0) {
              reader.accept(() -> machine.cpu().compute(1000));
            } else {
              machine.cpu().compute(500);
              neighbour.run();
            }
          });
    } else {
      reader.accept(() -> CompletableFuture.runAsync(neighbour).join());
    }
    assertThat(committed[0]).isEqualTo(commits);
  }

  @ParameterizedTest
  @CsvSource({"true, 4", "false, 36"})
  void onlyACoreWithNoStoreBufferStallsForAStore(boolean storeBuffer, long cycles) {
    Machine machine = clocked(quiet().storeBuffer(storeBuffer), 1).build();
    assertThat(machine.simulate(1, core -> data.set(machine.tx(), 0, 1))).isEqualTo(cycles);
  }

  private long chunksTake(int inFlight, int arbitration) {
    Machine machine =
        clocked(quiet().chunksInFlight(inFlight).cycles(Cost.ARBITRATION, arbitration), 1)
            .chunks(ChunkPolicy.bulk())
            .build();
    return machine.simulate(
        1,
        core ->
            IntStream.range(0, 10)
                .forEach(
                    chunk ->
                        machine
                            .chunks()
                            .transaction(
                                tx -> {
                                  data.set(tx, 0, chunk);
                                  machine.cpu().compute(1000);
                                })));
  }

  @Test
  void aSecondChunkHidesACommitForAsLongAsItRuns() {
    assertThat(chunksTake(1, 530) - chunksTake(1, 30)).isEqualTo(10 * 500);
    assertThat(chunksTake(2, 530) - chunksTake(2, 30)).as("the last alone").isEqualTo(500);
    assertThat(chunksTake(2, 3000) - chunksTake(2, 2000)).isEqualTo(10 * 1000);
  }

  private long lazyLoopTakes(int writeBack, int iterations) {
    Machine machine = clocked(quiet().cycles(Cost.WRITE_BACK, writeBack), 1).build();
    SpeculativeLoop loop =
        machine
            .loopBuilder()
            .detector(LoopBuilder.Detector.TABLE)
            .merge(LoopBuilder.Merge.LAZY)
            .build();
    return machine.simulate(
        1,
        core ->
            loop.forRange(0, iterations, (epoch, index) -> data.set(epoch, index * LINE_WORDS, 1)));
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 2000})
  void everyLazilyCommittedLineIsPaidForOnce(int lines) {
    // The last cacheful is merged at the end, and the rest behind the loop as it is evicted.
    long rest = lazyLoopTakes(0, lines);
    assertThat(lazyLoopTakes(10_000, lines)).isBetween(10_000L * lines, 10_000L * lines + rest);
    assertThat(lazyLoopTakes(1, lines) - rest)
        .isBetween(Math.min(lines, 512L), Math.min(lines, 513L));
  }

  private LoopStatistics storesOutOfOrder(
      UnaryOperator<LoopBuilder> design, IntUnaryOperator word) {
    Machine machine = clocked(quiet(), 2).build();
    SpeculativeLoop loop = design.apply(machine.loopBuilder().window(8)).build();
    machine.simulate(
        1,
        core ->
            loop.forRange(
                0,
                8,
                (epoch, index) -> {
                  machine.cpu().compute(index == 0 ? 10_000 : 100);
                  data.set(epoch, word.applyAsInt(index), index);
                }));
    assertThat(data.get(Tx.plain(), word.applyAsInt(7))).isEqualTo(7);
    return loop.statistics();
  }

  @Test
  void aTableOfLinesKeepsVersionsOfOneWordButNotOfTwo() {
    UnaryOperator<LoopBuilder> byLine =
        loop -> loop.detector(LoopBuilder.Detector.TABLE).trackWords(false);
    assertThat(storesOutOfOrder(byLine, index -> 0).squashes()).isZero();
    assertThat(storesOutOfOrder(byLine, index -> index).squashes()).isPositive();
  }

  @Test
  void signaturesLetOneEpochAtATimeWriteInASet() {
    UnaryOperator<LoopBuilder> bulk = loop -> loop.detector(LoopBuilder.Detector.SIGNATURES);
    IntUnaryOperator oneSet = index -> index * 64 * LINE_WORDS;
    assertThat(storesOutOfOrder(bulk, oneSet).count(LoopEvent.VERSION_STALL)).isPositive();
    assertThat(storesOutOfOrder(bulk, index -> index * LINE_WORDS).count(LoopEvent.VERSION_STALL))
        .isZero();
    assertThat(
            storesOutOfOrder(loop -> bulk.apply(loop).exactSets(true), oneSet)
                .count(LoopEvent.VERSION_STALL))
        .isZero();
  }

  @Test
  void aStarvingSectionGetsTheSoleRightToCommitAndNotTheLock() {
    Machine machine = clocked(quiet(), 16).chunks(ChunkPolicy.bulk().starvationLimit(2)).build();
    ElidedLock lock = machine.chunks().newLock(BaseLock.ttas());
    machine.simulate(
        16,
        core ->
            IntStream.range(0, 5)
                .forEach(round -> lock.run(tx -> data.set(tx, 0, data.get(tx, 0) + 1))));
    assertThat(data.get(Tx.plain(), 0)).isEqualTo(80);
    assertThat(machine.chunks().count(ChunkEvent.EARLY_TOKEN)).isPositive();
    assertThat(lock.statistics().nonSpeculative()).isZero();
  }

  @Test
  void profilesAreFoundByName() {
    assertThat(Profile.names()).startsWith("haswell", "xeon", "ideal").doesNotHaveDuplicates();
    assertThat(Profile.named("bulksc").lineBytes()).isEqualTo(32);
    assertThatThrownBy(() -> Profile.named("arm")).hasMessageContainingAll("arm", "bulksc");
  }
}
