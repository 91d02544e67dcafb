package dev.homefree.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import dev.homefree.testing.Actor;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What real RTM was seen to do on a Xeon, row by row: exact outcomes, and trends for rates. */
class RtmConformanceTest {
  private static final int LONGS_PER_LINE = 8;
  private static final int SETS = 64;

  private final Machine xeon = Machine.builder().profile(Profile.xeon()).seed(1).build();
  private final TxLongArray memory = new TxLongArray(1 << 17);

  enum Party {
    TRANSACTIONAL,
    PLAIN
  }

  private void read(Tx tx, int lines, int stride) {
    for (int line = 0; line < lines; line++) {
      memory.get(tx, line * stride * LONGS_PER_LINE);
    }
  }

  private void write(Tx tx, int lines, int stride) {
    for (int line = 0; line < lines; line++) {
      memory.set(tx, line * stride * LONGS_PER_LINE, 1);
    }
  }

  private void nest(int levels, Tx tx, Consumer<Tx> innermost) {
    if (levels == 1) {
      innermost.accept(tx);
    } else {
      xeon.transaction(inner -> nest(levels - 1, inner, innermost));
    }
  }

  private int statusAtDepth(int levels, Consumer<Tx> body) {
    return xeon.transaction(tx -> nest(levels, tx, body)).status();
  }

  private double commitRate(int trials, Consumer<Tx> body) {
    return IntStream.range(0, trials).filter(i -> xeon.transaction(body).committed()).count()
        / (double) trials;
  }

  private void as(Party party, Consumer<Tx> access) {
    Actor.elsewhere(
        () -> {
          if (party == Party.PLAIN) {
            access.accept(xeon.tx());
          } else {
            assertThat(xeon.transaction(access).committed())
                .as("the second party commits")
                .isTrue();
          }
        });
  }

  @Test
  void anExplicitAbortReportsItsCode() {
    assertThat(statusAtDepth(1, tx -> tx.abort(0x2a))).isEqualTo(0x2a000001);
    assertThat(statusAtDepth(2, tx -> tx.abort(0x2a))).isEqualTo(0x2a000021);
    assertThat(xeon.transaction(tx -> tx.abort(0xff)).code()).isEqualTo(0xff);
  }

  @Test
  void sevenLevelsNestAndEightDoNot() {
    assertThat(statusAtDepth(7, tx -> write(tx, 1, 1))).isEqualTo(-1);
    assertThat(statusAtDepth(8, tx -> {})).isEqualTo(0x20);
  }

  @Test
  void aSystemCallOrPauseAbortsWithNoBitsSet() {
    assertThat(statusAtDepth(1, Tx::irrevocable)).isZero();
    assertThat(statusAtDepth(1, tx -> xeon.cpu().spinUntil(() -> false))).isZero();
  }

  @Test
  void aSetHoldsTwelveWrittenLines() {
    assertThat(statusAtDepth(1, tx -> write(tx, 12, SETS))).isEqualTo(-1);
    assertThat(statusAtDepth(1, tx -> write(tx, 13, SETS))).isEqualTo(0x08);
  }

  @Test
  void theCacheHolds768WrittenLines() {
    assertThat(statusAtDepth(1, tx -> write(tx, 768, 1))).isEqualTo(-1);
    assertThat(statusAtDepth(1, tx -> write(tx, 769, 1))).isEqualTo(0x08);
    assertThat(statusAtDepth(2, tx -> write(tx, 769, 1))).isEqualTo(0x28);
    assertThat(memory.get(Tx.plain(), 768 * LONGS_PER_LINE)).isZero();
  }

  @Test
  void readsOfOneSetMostlyOutliveTheirEviction() {
    double[] rates =
        IntStream.of(24, 48, 96)
            .mapToDouble(lines -> commitRate(4000, tx -> read(tx, lines, SETS)))
            .toArray();

    assertThat(rates[0]).isGreaterThan(0.98).isGreaterThan(rates[1]);
    assertThat(rates[1]).isGreaterThan(0.95).isGreaterThan(rates[2]);
    assertThat(rates[2]).isBetween(0.84, 0.94);
  }

  @Test
  void longReadsFailMoreAndMore() {
    assertThat(commitRate(2000, tx -> read(tx, 48 * 16, 1))).isGreaterThan(0.99);
    assertThat(commitRate(2000, tx -> read(tx, 64 * 16, 1))).isBetween(0.66, 0.82);
    assertThat(commitRate(2000, tx -> read(tx, 256 * 16, 1))).isBetween(0.01, 0.11);
    assertThat(commitRate(500, tx -> read(tx, 1024 * 16, 1))).isZero();
    assertThat(statusAtDepth(1, tx -> read(tx, 1024 * 16, 1))).isEqualTo(0x08);
  }

  @Test
  void abortsWithNoConflictGrowWithTheTimeInside() {
    // A thousand hits take about a microsecond on the real thing.
    double brief = 1 - commitRate(10_000, tx -> read(tx, 1_000, 0));
    double tenfold = 1 - commitRate(2_000, tx -> read(tx, 10_000, 0));

    assertThat(brief).isBetween(0.001, 0.004);
    assertThat(tenfold).isBetween(0.01, 0.04);
  }

  @ParameterizedTest
  @EnumSource
  void twoReadersOfALineBothSurvive(Party second) {
    TransactionResult first =
        xeon.transaction(
            tx -> {
              memory.get(tx, 0);
              as(second, other -> memory.get(other, 0));
            });

    assertThat(first.committed()).isTrue();
  }

  static Stream<Arguments> conflictingPairs() {
    return Stream.of(Party.values())
        .flatMap(
            party ->
                Stream.of(0, 1)
                    .flatMap(
                        word ->
                            Stream.of(
                                Arguments.of(false, true, word, party),
                                Arguments.of(true, false, word, party),
                                Arguments.of(true, true, word, party))));
  }

  @ParameterizedTest(name = "first writes: {0}, second writes: {1}, word {2}, {3}")
  @MethodSource("conflictingPairs")
  void theRequestorWins(boolean firstWrites, boolean secondWrites, int word, Party second) {
    TransactionResult first =
        xeon.transaction(
            tx -> {
              if (firstWrites) {
                memory.set(tx, 0, 111);
              } else {
                memory.get(tx, 0);
              }
              as(
                  second,
                  other -> {
                    if (secondWrites) {
                      memory.set(other, word, 222);
                    } else {
                      assertThat(memory.get(other, word)).isZero();
                    }
                  });
            });

    assertThat(first.status()).isEqualTo(0x06);
    assertThat(first.mayRetry()).isTrue();
    assertThat(memory.get(xeon.tx(), word)).isEqualTo(secondWrites ? 222 : 0);
    assertThat(memory.get(xeon.tx(), 1 - word)).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void aSilentStoreStillAbortsAReader(Party second) {
    TransactionResult reader =
        xeon.transaction(
            tx -> {
              long value = memory.get(tx, 0);
              as(second, other -> memory.set(other, 0, value));
            });

    assertThat(reader.status()).isEqualTo(0x06);
  }

  @ParameterizedTest
  @EnumSource
  void differentLinesDoNotConflict(Party second) {
    TransactionResult first =
        xeon.transaction(
            tx -> {
              memory.set(tx, 0, 1);
              as(second, other -> memory.set(other, LONGS_PER_LINE, 2));
            });

    assertThat(first.committed()).isTrue();
    assertThat(memory.get(Tx.plain(), 0) + memory.get(Tx.plain(), LONGS_PER_LINE)).isEqualTo(3);
  }
}
