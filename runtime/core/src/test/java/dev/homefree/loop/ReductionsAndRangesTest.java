package dev.homefree.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.Epoch;
import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxDoubleArray;
import dev.homefree.TxLongArray;
import dev.homefree.TxRefArray;
import dev.homefree.collection.TxHashMap;
import dev.homefree.collection.TxTreeMap;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Reductions on elements and entries, and ranges. */
class ReductionsAndRangesTest {
  private static final Tx PLAIN = Tx.plain();

  private final double[] doubles = new double[64];
  private final TxDoubleArray array = TxDoubleArray.wrap("doubles", doubles);

  @ParameterizedTest
  @EnumSource
  void reductionsCauseNoSquashAndKeepTheirOrder(Engine engine) {
    TxTreeMap<String, String> tree = new TxTreeMap<>();
    TxHashMap<String, String> hash = new TxHashMap<>();
    TxRefArray<String> texts = TxRefArray.wrap(new String[] {""});
    Consumer<Epoch> step =
        epoch -> {
          epoch.reduce(array, 3, (double) epoch.index() + 1, (old, digit) -> 10 * old + digit);
          epoch.reduce(texts, 0, "" + epoch.index(), String::concat);
          tree.reduce(epoch, "key", "" + epoch.index(), String::concat);
          hash.reduce(epoch, "key", "" + epoch.index(), String::concat);
        };
    SpeculativeLoop loop = engine.loop(3);
    Script.of(step, step).thenHead(step).runOn(loop);
    assertThat(doubles[3]).isEqualTo(123);
    assertThat(List.of(texts.get(PLAIN, 0), tree.get(PLAIN, "key"), hash.get(PLAIN, "key")))
        .containsOnly("012");
    assertThat(loop.statistics().speculative()).isEqualTo(2);
    assertThat(loop.statistics().squashes()).isZero();
  }

  @Test
  void aRangeIsOneLoadThatOnlyItsOwnElementsSquash() {
    for (int written : new int[] {7, 8}) {
      Arrays.fill(doubles, 0);
      SpeculativeLoop loop = Engine.FAST.loop(2);
      Script.of(
              e1 -> {
                double[] row = new double[8];
                array.getRange(e1, 0, row, 0, 8);
                array.setRange(e1, 16, row, 0, 8);
              })
          .thenHead(e0 -> array.set(e0, written, -0.0))
          .runOn(loop);
      assertThat(Double.valueOf(doubles[23])).isEqualTo(Double.valueOf(written == 7 ? -0.0 : 0.0));
      assertThat(loop.statistics().squashes()).isEqualTo(written == 7 ? 1 : 0);
    }
  }

  @Test
  void badRangesAreRefusedBeforeAnythingIsCopied() {
    assertThatThrownBy(() -> array.setRange(PLAIN, 60, new double[] {1, 1, 1, 1, 1}, 0, 5))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> array.getRange(PLAIN, 0, doubles, 1, 2))
        .hasMessageContaining("private array");
    assertThat(doubles).containsOnly(0);
  }

  /** Mixes every kind of access to one array and two maps, and returns all that they hold. */
  private static List<Object> runMixed(SpeculativeLoop loop, long seed) {
    long[] longs = new long[400];
    TxLongArray words = TxLongArray.wrap(longs);
    TxTreeMap<Integer, Long> tree = new TxTreeMap<>();
    TxHashMap<Integer, Long> hash = new TxHashMap<>();
    loop.forRange(
        0,
        600,
        (epoch, i) -> {
          SplittableRandom random = new SplittableRandom(1000 * seed + i);
          long[] row = {i, i + 1, i + 2, i + 3, i + 4};
          for (int step = 0; step < 4; step++) {
            int at = random.nextInt(longs.length - row.length);
            switch (random.nextInt(11)) {
              case 0, 1 -> words.getRange(epoch, at, row, 0, row.length);
              case 2, 3 -> words.setRange(epoch, at, row, 1, row.length - 1);
              case 4 -> row[1] += words.get(epoch, at);
              case 5 -> words.set(epoch, at, row[2]);
              case 6 -> epoch.reduce(words, at, row[1], (old, operand) -> 31 * old + operand);
              case 7 -> tree.reduce(epoch, at % 40, row[1], (old, operand) -> 31 * old + operand);
              case 8 -> hash.reduce(epoch, at, row[1], (old, operand) -> 31 * old + operand);
              case 9 ->
                  row[2] +=
                      Objects.hashCode(
                          at % 2 == 0 ? tree.remove(epoch, at % 40) : hash.put(epoch, at, row[3]));
              default -> epoch.afterCommit(() -> longs[at]++);
            }
          }
        });
    Map<Integer, Long> entries = new TreeMap<>();
    tree.forEach(PLAIN, entries::put);
    hash.forEach(PLAIN, (key, value) -> entries.put(~key, value));
    return List.of(Arrays.toString(longs), entries);
  }

  @ParameterizedTest
  @MethodSource("dev.homefree.loop.BypassTest#loops")
  void anyMixtureGivesTheSequentialResult(IntFunction<SpeculativeLoop> loops) {
    for (int seed = 0; seed < 12; seed++) {
      assertThat(runMixed(loops.apply(1 + seed % 6), seed))
          .as("seed %d", seed)
          .isEqualTo(runMixed(SpeculativeLoop.builder().threads(1).build(), seed));
    }
  }
}
