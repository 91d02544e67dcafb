package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.Tx;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The checks of TCC. */
class TccTest extends ChunkFixture {
  @BeforeEach
  void useTcc() {
    use(ChunkPolicy.tcc());
  }

  @Test
  void blindWritersBothCommitAndTheLaterWins() {
    int runs =
        runsOf(
            tx -> line.set(tx, 0, 1),
            tx -> {
              line.set(tx, 0, 2);
              line.set(tx, 1, 2);
            });

    assertThat(runs).isEqualTo(1);
    assertThat(words).startsWith(1, 2);
  }

  @Test
  void aReaderSurvivesAnUncommittedWriteAndRestartsWhenItCommits() {
    List<Long> seen = new ArrayList<>();
    Signal written = new Signal();
    Signal read = new Signal();
    Actor<Void> writer =
        Actor.running(
            () ->
                chunks.transaction(
                    tx -> {
                      x.set(tx, 1);
                      written.give();
                      read.await();
                    }));
    written.await();

    chunks.transaction(
        tx -> {
          seen.add(x.get(tx));
          read.give();
          writer.join();
        });

    assertThat(seen).containsExactly(0L, 1L);
    assertThat(chunks.count(ChunkEvent.SQUASH)).isEqualTo(1);
  }

  @Test
  void phasesRunADependentLoopInOrderWithOverlap() {
    use(Machine.builder().chunks(ChunkPolicy.tcc()).simulatedClock(true));
    int[] next = {0};
    List<Integer> order = new ArrayList<>();

    long cycles =
        machine.simulate(
            4,
            thread -> {
              for (int i = next[0]++; i < 40; i = next[0]++) {
                int index = i;
                chunks
                    .enrol(index)
                    .run(
                        tx -> {
                          if (index % 10 < 2) {
                            x.set(tx, 3 * x.get(tx) + index);
                          }
                          machine.cpu().compute(10_000 - 100 * (index % 4));
                          tx.afterCommit(() -> order.add(index));
                        });
              }
            });

    assertThat(x.get(PLAIN))
        .isEqualTo(
            IntStream.range(0, 40).filter(i -> i % 10 < 2).reduce(0, (sum, i) -> 3 * sum + i));
    assertThat(order).isSorted().hasSize(40);
    assertThat(chunks.count(ChunkEvent.SQUASH)).isPositive();
    assertThat(cycles).isLessThan(200_000);
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 2"})
  void scratchViolatesOnlyWithoutRenaming(boolean renaming, int runs) {
    use(ChunkPolicy.tcc().renaming(renaming));
    Consumer<Tx> scratch =
        tx -> {
          x.set(tx, 1);
          x.get(tx);
        };

    assertThat(runsOf(scratch, scratch)).isEqualTo(runs);
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 2"})
  void neighboursViolateOnlyWithBitsPerLine(boolean words, int runs) {
    use(ChunkPolicy.tcc().trackWords(words));

    assertThat(runsOf(tx -> line.get(tx, 0), tx -> line.set(tx, 1, 1))).isEqualTo(runs);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void overflowAndInputTakeTheTokenEarlyAndHoldOthersBack(boolean overflows) {
    use(
        Machine.builder()
            .profile(Profile.builder("tiny").sets(1).ways(1).build())
            .chunks(ChunkPolicy.tcc()));
    List<Actor<Void>> others = new ArrayList<>();

    chunks.transaction(
        tx -> {
          increment(tx, x);
          if (overflows) {
            y.get(tx);
          } else {
            tx.irrevocable();
          }
          others.add(
              Actor.running(() -> chunks.transaction(other -> x.set(other, 10 * x.get(other))))
                  .blocked());
          increment(tx, x);
        });

    assertThat(others).hasSize(1);
    others.get(0).join();
    assertThat(x.get(PLAIN)).isEqualTo(20);
    assertThat(chunks.count(ChunkEvent.EARLY_TOKEN)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"3, 4", "1000, 20"})
  void aLongReaderAmongShortWritersCommitsOnceItIsGivenPrecedence(int limit, int expectedRuns) {
    use(Machine.builder().chunks(ChunkPolicy.tcc().starvationLimit(limit)).simulatedClock(true));
    int[] runs = {0};

    machine.simulate(
        2,
        thread -> {
          if (thread == 0) {
            chunks.transaction(
                tx -> {
                  runs[0]++;
                  x.get(tx);
                  machine.cpu().compute(5000);
                });
          }
          while (thread == 1 && runs[0] < 20 && machine.cycles() < 200_000) {
            chunks.transaction(tx -> increment(tx, x));
          }
        });

    assertThat(runs[0]).isBetween(expectedRuns, expectedRuns + (limit > 20 ? 1 : 0));
  }

  @Test
  void misuseIsNamed() {
    Chunks.Turn turn = chunks.enrol(0);
    turn.run(x::get);

    assertThatThrownBy(() -> turn.run(x::get)).hasMessageContaining("run already");
    assertThatThrownBy(() -> chunks.transaction(tx -> chunks.enrol(1).run(x::get)))
        .hasMessageContaining("nested");
    assertThatThrownBy(() -> use(ChunkPolicy.tcc().arbiters(2))).hasMessageContaining("arbiters");
    assertThatThrownBy(() -> Machine.builder().build().chunks())
        .hasMessageContaining("ChunkPolicy");
    chunks.enrol(2).run(x::get);
  }
}
