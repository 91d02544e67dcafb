package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Paper;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The checks of Bulk and of BulkCommit's IntelliSquash, and what every lazy design promises. */
class BulkTest extends ChunkFixture {
  @ParameterizedTest
  @CsvSource({"false, 2", "true, 1"})
  void aliasesSquashUnderSignaturesAndNeverUnderExactSets(boolean exact, int runs) {
    use(ChunkPolicy.bulk().signature(List.of(2, 2), List.of()).exactSets(exact));
    TxLongArray page = new TxLongArray(512);
    // Lines 1 and 4 between them have both of line 5's fields. The blind write makes the chunk a
    // sharer.
    Actor.elsewhere(() -> chunks.transaction(tx -> page.get(tx, 5 * 8)));

    int ran =
        runsOf(
            tx -> {
              page.get(tx, 8);
              page.get(tx, 4 * 8);
            },
            tx -> page.set(tx, 5 * 8, 1));

    assertThat(ran).isEqualTo(runs);
    assertThat(page.get(PLAIN, 5 * 8)).isEqualTo(1);
    assertThat(chunks.count(ChunkEvent.ALIASED_SQUASH)).isEqualTo(runs - 1);
  }

  @Test
  void aBulkInvalidationDropsCachedAliases() {
    use(ChunkPolicy.bulk().signature(List.of(6), List.of()));
    TxLongArray pages = new TxLongArray(1024);
    chunks.transaction(tx -> pages.set(tx, 1, pages.get(tx, 0) + pages.get(tx, 512)));

    runsOf(tx -> {}, tx -> pages.set(tx, 0, 1));
    chunks.transaction(tx -> {});

    assertThat(chunks.count(ChunkEvent.ALIASED_INVALIDATION)).isEqualTo(1);
  }

  @Test
  void aConflictInTheThirdSectionRerunsItAlone() {
    use(ChunkPolicy.bulk());
    List<String> log = new ArrayList<>();

    chunks.transaction(
        List.<Consumer<Tx>>of(
            tx -> {
              log.add("one");
              y.set(tx, 1);
              tx.afterCommit(() -> log.add("effect one"));
            },
            tx -> log.add("two"),
            tx -> {
              log.add("three");
              y.set(tx, 10 * y.get(tx) + x.get(tx));
              tx.afterCommit(() -> log.add("effect three"));
              if (log.size() == 3) {
                commitElsewhere(other -> x.set(other, 5));
              }
            }));

    assertThat(log).containsExactly("one", "two", "three", "three", "effect one", "effect three");
    assertThat(y.get(PLAIN)).isEqualTo(15);
    assertThat(chunks.count(ChunkEvent.PARTIAL_ROLLBACK)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"false, 1", "true, 2"})
  void aNestedTransactionRerunsAloneUnlessTheOuterIsHitToo(boolean outerReads, int outerRuns) {
    use(ChunkPolicy.bulk());
    int[] runs = new int[2];

    chunks.transaction(
        outer -> {
          runs[0]++;
          y.set(outer, outerReads ? x.get(outer) - 4 : 1);
          chunks.transaction(
              inner -> {
                y.set(inner, 10 * y.get(inner) + x.get(inner));
                if (++runs[1] == 1) {
                  commitElsewhere(other -> x.set(other, 5));
                }
              });
        });

    assertThat(runs).containsExactly(outerRuns, 2);
    assertThat(y.get(PLAIN)).isEqualTo(15);
  }

  @Test
  void dirtyLinesSpillAndCommittedOnesLeaveASetBeforeSpeculativeOnesEnter() {
    use(
        Machine.builder()
            .profile(Profile.builder("tiny").sets(1).ways(1).build())
            .chunks(ChunkPolicy.bulk()));
    chunks.transaction(tx -> line.set(tx, 0, 1));

    chunks.transaction(
        tx -> {
          x.set(tx, 1);
          y.set(tx, 2);
          line.get(tx, 0);
          increment(tx, x);
        });

    assertThat(x.get(PLAIN) + y.get(PLAIN)).isEqualTo(4);
    assertThat(chunks.count(ChunkEvent.SET_WRITE_BACK)).isEqualTo(1);
    assertThat(chunks.count(ChunkEvent.OVERFLOW)).isEqualTo(1);
    assertThat(chunks.count(ChunkEvent.OVERFLOW_SEARCH)).isEqualTo(1);
    assertThat(chunks.count(ChunkEvent.SQUASH)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 2"})
  void blindWritesToOneLineMergeUnderIntelliSquash(boolean merges, int runs) {
    use(ChunkPolicy.bulkCommit().mergeWrites(merges));

    assertThat(runsOf(tx -> line.set(tx, 0, 1), tx -> line.set(tx, 1, 2))).isEqualTo(runs);
    assertThat(runsOf(tx -> line.set(tx, 2, 3), tx -> line.set(tx, 2, 4))).isEqualTo(runs);
    assertThat(runsOf(tx -> increment(tx, x), tx -> increment(tx, x))).isEqualTo(2);
    assertThat(words).startsWith(1, 2, 3);
    assertThat(x.get(PLAIN)).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource
  void anOrdinaryStoreSquashesAndAnExceptionKeepsTheStores(Paper paper) {
    use(paper.policy());

    assertThatThrownBy(
            () ->
                chunks.transaction(
                    tx -> {
                      long seen = x.get(tx);
                      Actor.elsewhere(() -> x.set(machine.tx(), 7));
                      if (seen == 7) {
                        throw new AssertionError("every attempt is disturbed");
                      }
                    }))
        .hasMessage("every attempt is disturbed");

    assertThat(chunks.count(ChunkEvent.SQUASH)).isEqualTo(16);
  }

  @ParameterizedTest
  @EnumSource
  void transfersKeepTheirTotalFreeRunningAndSimulated(Paper paper) {
    for (boolean simulated : new boolean[] {false, true}) {
      use(
          Machine.builder()
              .chunks(paper.policy())
              .simulatedClock(simulated)
              .cores(simulated ? 16 : 3));
      TxLongArray accounts = new TxLongArray(96);
      TxLong transfers = new TxLong(0);
      IntConsumer work =
          thread -> {
            SplittableRandom random = new SplittableRandom(thread);
            for (int round = 0; round < 60; round++) {
              int from = 8 * random.nextInt(12);
              int to = 8 * random.nextInt(12);
              boolean irrevocable = round % 20 == 19;
              chunks.transaction(
                  List.<Consumer<Tx>>of(
                      tx -> accounts.set(tx, from, accounts.get(tx, from) - 7),
                      tx -> {
                        if (irrevocable) {
                          tx.irrevocable();
                          increment(tx, transfers);
                        }
                      },
                      tx -> accounts.set(tx, to, accounts.get(tx, to) + 7)));
              chunks.transaction(tx -> assertThat(total(accounts, tx)).isZero());
            }
          };
      if (simulated) {
        machine.simulate(6, work);
        assertThat(chunks.count(ChunkEvent.SQUASH)).isPositive();
      } else {
        Actor.together(6, work);
      }

      assertThat(transfers.get(PLAIN)).isEqualTo(18);
      assertThat(chunks.count(ChunkEvent.MESSAGE)).isGreaterThan(chunks.count(ChunkEvent.COMMIT));
    }
  }

  private static long total(TxLongArray accounts, Tx tx) {
    return IntStream.range(0, 12).mapToLong(i -> accounts.get(tx, 8 * i)).sum();
  }
}
