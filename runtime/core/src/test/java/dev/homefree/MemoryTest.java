package dev.homefree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.internal.fast.lock.Mode;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import dev.homefree.machine.Scheme;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Intruder;
import dev.homefree.testing.Subject;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Cells, arrays and field handles, on each route that an access can take. */
class MemoryTest {
  private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

  /** Deliberately not a {@link TxObject}. */
  @SuppressWarnings("unused")
  static final class Plain {
    static final TxIntField<Plain> COUNT = TxIntField.of(LOOKUP, Plain.class, "count");
    static final TxLongField<Plain> TOTAL = TxLongField.of(LOOKUP, Plain.class, "total");
    static final TxDoubleField<Plain> MEAN = TxDoubleField.of(LOOKUP, Plain.class, "mean");
    static final TxRefField<Plain, String> LABEL =
        TxRefField.of(LOOKUP, Plain.class, "label", String.class);

    static final TxRefField<Plain, String> NOTE =
        TxRefField.of(LOOKUP, Plain.class, "note", String.class);

    private final int fixed = COUNT.hashCode();
    private int count;
    private long total;
    private double mean;
    private String label;
    private String note = "note";
  }

  static Stream<ElidedLock> locks() {
    return Stream.of(
        Subject.pinned(Mode.POLLING),
        Subject.pinned(Mode.BUFFERING),
        Machine.builder().profile(Profile.ideal()).build().newLock(Scheme.HLE, BaseLock.ttas()),
        Machine.builder().build().newLock(Scheme.STANDARD, BaseLock.ttas()));
  }

  @ParameterizedTest
  @MethodSource("locks")
  void everyKindOfLocationReadsBackWhatWasWritten(ElidedLock lock) {
    TxInt intCell = new TxInt(0);
    TxLong longCell = new TxLong(0);
    TxDouble doubleCell = new TxDouble(0);
    TxRef<String> refCell = new TxRef<>("");
    TxIntArray ints = new TxIntArray(3);
    TxLongArray longs = new TxLongArray(3);
    TxDoubleArray doubles = new TxDoubleArray(3);
    TxRefArray<String> refs = new TxRefArray<>(3);
    Plain holder = new Plain();
    Function<Tx, List<Object>> readAll =
        tx ->
            Arrays.asList(
                intCell.get(tx),
                longCell.get(tx),
                doubleCell.get(tx),
                refCell.get(tx),
                ints.get(tx, 1),
                longs.get(tx, 1),
                doubles.get(tx, 1),
                refs.get(tx, 1),
                Plain.COUNT.get(tx, holder),
                Plain.TOTAL.get(tx, holder),
                Plain.MEAN.get(tx, holder),
                Plain.LABEL.get(tx, holder),
                ints.get(tx, 0));

    List<Object> inside =
        lock.call(
            tx -> {
              intCell.set(tx, -1);
              longCell.set(tx, Long.MIN_VALUE);
              doubleCell.set(tx, -0.0);
              refCell.set(tx, null);
              ints.set(tx, 1, -2);
              longs.set(tx, 1, Long.MAX_VALUE);
              doubles.set(tx, 1, Double.NaN);
              refs.set(tx, 1, "element");
              Plain.COUNT.set(tx, holder, -3);
              Plain.TOTAL.set(tx, holder, 1L << 40);
              Plain.MEAN.set(tx, holder, 0.1);
              Plain.LABEL.set(tx, holder, "field");
              return readAll.apply(tx);
            });

    assertThat(inside)
        .containsExactly(
            -1,
            Long.MIN_VALUE,
            -0.0,
            null,
            -2,
            Long.MAX_VALUE,
            Double.NaN,
            "element",
            -3,
            1L << 40,
            0.1,
            "field",
            0)
        .isEqualTo(readAll.apply(Tx.plain()))
        .isEqualTo(Actor.calling(() -> lock.call(readAll)).join());
  }

  @ParameterizedTest
  @MethodSource("locks")
  void randomAccessesMatchAPlainArray(ElidedLock lock) {
    SplittableRandom random = new SplittableRandom(7);
    long[] model = new long[5000];
    long[] actual = new long[5000];
    List<TxLongArray> wrappers = List.of(TxLongArray.wrap(actual), TxLongArray.wrap(actual));
    for (int section = 0; section < 50; section++) {
      int[] indexes = random.ints(random.nextInt(3000), 0, model.length).toArray();
      Arrays.stream(indexes).forEach(index -> model[index] = 31 * model[index] + 1);
      lock.run(
          tx -> {
            for (int i = 0; i < indexes.length; i++) {
              TxLongArray array = wrappers.get(i % 2);
              array.set(tx, indexes[i], 31 * array.get(tx, indexes[i]) + 1);
            }
          });
    }

    assertThat(actual).isEqualTo(model);
  }

  @ParameterizedTest
  @MethodSource("locks")
  void aChoiceOfFieldsReadsTheChosenOne(ElidedLock lock) {
    Plain holder = new Plain();
    List<String> chosen =
        lock.call(
            tx -> {
              Plain.LABEL.set(tx, holder, "label");
              return IntStream.of(-1, 0, 1)
                  .mapToObj(sign -> Plain.LABEL.getIfLess(tx, holder, sign, 0, Plain.NOTE))
                  .toList();
            });

    assertThat(chosen).containsExactly("label", "note", "note");
  }

  @ParameterizedTest
  @CsvSource({"-1, 0", "1, 1"})
  void aChoiceOfFieldsTracksOnlyTheChosenOne(int sign, int aborts) {
    ElidedLock lock = Subject.pinned(Mode.BUFFERING);
    Plain holder = new Plain();
    Intruder writer = new Intruder(() -> lock.run(tx -> Plain.NOTE.set(tx, holder, "changed")));
    lock.run(
        tx -> {
          Plain.LABEL.getIfLess(tx, holder, sign, 0, Plain.NOTE);
          writer.strike();
        });

    assertThat(lock.statistics().aborts()).isEqualTo(aborts);
  }

  @Test
  void separateCellsGetSeparateLinesUnlessPlaced() {
    Layout layout = new Layout(8192);
    TxLong first = layout.place(0, new TxLong(0));
    TxIntArray array = layout.place(4096, new TxIntArray(4));

    assertThat(new TxLong(0).address() / 64).isNotEqualTo(new TxLong(0).address() / 64);
    assertThat(first.address() % 4096).isZero();
    assertThat(array.address() - first.address()).isEqualTo(4096);
  }

  @Test
  void aLayoutRefusesBadPlaces() {
    Layout layout = new Layout(64);
    TxLongArray placed = layout.place(8, new TxLongArray(2));

    assertThatThrownBy(() -> layout.place(16, new TxLong(0))).hasMessageContaining("overlaps");
    assertThatThrownBy(() -> layout.place(28, new TxLong(0))).hasMessageContaining("multiple of 8");
    assertThatThrownBy(() -> layout.place(64, new TxLong(0))).hasMessageContaining("room");
    assertThatThrownBy(() -> layout.place(32, placed)).hasMessageContaining("address already");
    assertThatThrownBy(() -> layout.place(32, TxIntArray.wrap(new int[1])))
        .hasMessageContaining("wrapped");
  }

  @Test
  void aFieldHandleNamesWhatIsWrongWithItsField() {
    assertThatThrownBy(() -> TxIntField.of(LOOKUP, Plain.class, "absent"))
        .hasMessageContaining("no field absent");
    assertThatThrownBy(() -> TxIntField.of(LOOKUP, Plain.class, "total"))
        .hasMessage("Plain.total is of type long, not int");
    assertThatThrownBy(() -> TxIntField.of(LOOKUP, Plain.class, "fixed"))
        .hasMessageContaining("final");
    assertThatThrownBy(() -> TxIntField.of(MethodHandles.publicLookup(), Plain.class, "count"))
        .hasMessageContaining("not accessible");
  }
}
