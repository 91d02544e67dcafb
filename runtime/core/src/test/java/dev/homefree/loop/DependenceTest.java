package dev.homefree.loop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.Dependence;
import dev.homefree.Epoch;
import dev.homefree.SpeculativeLoop;
import dev.homefree.SquashCause;
import dev.homefree.Tx;
import dev.homefree.TxDouble;
import dev.homefree.TxIntArray;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.TxRef;
import dev.homefree.machine.Machine;
import dev.homefree.testing.Actor;
import dev.homefree.testing.Signal;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Which accesses squash an epoch and which do not: checks 1, 2 and 4 of Steffan's design. */
class DependenceTest {
  private static final Tx PLAIN = Tx.plain();

  private final TxLong x = new TxLong("x", 0);
  private final TxLong seen = new TxLong("seen", -1);
  private final Signal first = new Signal();

  private Script laterEpochLoadsThenEarlierStores() {
    return Script.of(
        e1 -> {
          first.await();
          x.set(e1, 7);
        },
        e2 -> {
          long read = x.get(e2);
          first.give();
          seen.set(e2, read);
        },
        e3 -> {});
  }

  @Test
  void aPrematureLoadSquashesItsEpochAlone() {
    SpeculativeLoop loop = Engine.FAST.loop(4);
    Script script = laterEpochLoadsThenEarlierStores();

    script.runOn(loop);

    assertThat(seen.get(PLAIN)).isEqualTo(7);
    assertThat(script.runs()).containsExactly(1, 2, 1);
    assertThat(loop.statistics().squashes()).isEqualTo(1);
    assertThat(loop.statistics().speculative()).isEqualTo(2);
    assertThat(loop.statistics().discarded()).isEqualTo(1);
  }

  @Test
  void onAMachineItSquashesTheRestOfTheChainToo() {
    SpeculativeLoop loop = Engine.MACHINE.loop(4);
    Script script = laterEpochLoadsThenEarlierStores();

    script.runOn(loop);

    assertThat(seen.get(PLAIN)).isEqualTo(7);
    assertThat(script.runs()).containsExactly(1, 2, 2);
    assertThat(loop.statistics().squashes(SquashCause.DEPENDENCE)).isEqualTo(1);
    assertThat(loop.statistics().squashes(SquashCause.CHAIN)).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource
  void aLoadBetweenTheStoreAndItsCommitIsCaught(Engine engine) {
    SpeculativeLoop loop = engine.loop(3);
    Script script =
        Script.of(
            e1 -> {
              x.set(e1, 7);
              first.give();
            },
            e2 -> {
              first.await();
              seen.set(e2, x.get(e2));
            });

    script.runOn(loop);

    assertThat(seen.get(PLAIN)).isEqualTo(7);
    assertThat(script.runs()).containsExactly(1, 2);
    assertThat(loop.dependences()).extracting(Dependence::name).containsExactly("x");
  }

  @ParameterizedTest
  @EnumSource
  void aLaterStoreDisturbsNoEarlierLoad(Engine engine) {
    SpeculativeLoop loop = engine.loop(3);
    Signal stored = new Signal();
    Script script =
        Script.of(
            e1 -> {
              long before = x.get(e1);
              first.give();
              stored.await();
              seen.set(e1, before + x.get(e1));
            },
            e2 -> {
              first.await();
              x.set(e2, 7);
              stored.give();
            });

    script.runOn(loop);

    assertThat(seen.get(PLAIN)).isZero();
    assertThat(x.get(PLAIN)).isEqualTo(7);
    assertThat(loop.statistics().squashes()).isZero();
  }

  private static Script writersOfOneLine(TxLongArray line) {
    return Script.of(e -> line.set(e, 1, 1), e -> line.set(e, 2, 2), e -> line.set(e, 3, 3));
  }

  @ParameterizedTest
  @EnumSource
  void writersOfOneLineAreMerged(Engine engine) {
    long[] words = new long[4];
    SpeculativeLoop loop = engine.loop(4);

    writersOfOneLine(TxLongArray.wrap(words)).runOn(loop);

    assertThat(words).containsExactly(0, 1, 2, 3);
    assertThat(loop.statistics().squashes()).isZero();
    assertThat(loop.statistics().speculative()).isEqualTo(3);
  }

  @Test
  void withoutMultipleWritersTheLaterWriterIsSquashed() {
    long[] words = new long[4];
    SpeculativeLoop loop = Machine.builder().build().loopBuilder().multipleWriters(false).build();
    Script script = writersOfOneLine(TxLongArray.wrap(words));

    script.runOn(loop);

    assertThat(words).containsExactly(0, 1, 2, 3);
    assertThat(script.runs()).startsWith(1, 2);
    assertThat(loop.statistics().squashes(SquashCause.DEPENDENCE)).isPositive();
  }

  @ParameterizedTest
  @CsvSource({"FAST, 0", "MACHINE, 1"})
  void onlyAMachineSuffersFromFalseSharing(Engine engine, int squashes) {
    TxLongArray line = new TxLongArray(2);
    SpeculativeLoop loop = engine.loop(2);

    Script.of(e1 -> seen.set(e1, line.get(e1, 1))).thenHead(e0 -> line.set(e0, 0, 9)).runOn(loop);

    assertThat(seen.get(PLAIN)).isZero();
    assertThat(loop.statistics().squashes()).isEqualTo(squashes);
  }

  @ParameterizedTest
  @EnumSource
  void scratchThatIsWrittenBeforeItIsReadCarriesNoDependence(Engine engine) {
    TxIntArray scratch = new TxIntArray(32);
    long[] sums = new long[4];
    TxLongArray out = TxLongArray.wrap(sums);
    Consumer<Epoch> step =
        epoch -> {
          int index = (int) epoch.index();
          IntStream.range(0, 32).forEach(i -> scratch.set(epoch, i, index + 1));
          out.set(epoch, index, IntStream.range(0, 32).map(i -> scratch.get(epoch, i)).sum());
        };
    SpeculativeLoop loop = engine.loop(4);

    Script.of(step, step, step).thenHead(step).runOn(loop);

    assertThat(sums).containsExactly(32, 64, 96, 128);
    assertThat(scratch.get(PLAIN, 31)).isEqualTo(4);
    assertThat(loop.statistics().squashes()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void aForwardedSumOverlapsWithoutSquashes(Engine engine) {
    SpeculativeLoop loop = engine.loop(4);
    CountDownLatch signalled = new CountDownLatch(4);
    TxDouble half = new TxDouble(0);
    TxRef<String> text = new TxRef<>("");

    loop.forRange(
        0,
        4,
        (epoch, i) -> {
          epoch.signal(x, epoch.await(x) + i);
          epoch.signal(half, epoch.await(half) + 0.5);
          epoch.signal(text, epoch.await(text) + i);
          signalled.countDown();
          Actor.awaitUntil("all four are past their signals", () -> signalled.getCount() == 0);
        });

    assertThat(x.get(PLAIN)).isEqualTo(6);
    assertThat(half.get(PLAIN)).isEqualTo(2);
    assertThat(text.get(PLAIN)).isEqualTo("0123");
    assertThat(loop.statistics().squashes()).isZero();
    assertThat(loop.statistics().speculative()).isEqualTo(3);
  }

  @ParameterizedTest
  @EnumSource
  void squashingAProducerAfterItsSignalRestartsTheConsumer(Engine engine) {
    TxLong carried = new TxLong(0);
    Script script =
        Script.of(e1 -> e1.signal(carried, x.get(e1) + 1), e2 -> seen.set(e2, e2.await(carried)))
            .thenHead(e0 -> x.set(e0, 10));

    script.runOn(engine.loop(3));

    assertThat(seen.get(PLAIN)).isEqualTo(11);
    assertThat(script.runs()).containsExactly(2, 2);
  }

  @ParameterizedTest
  @EnumSource
  void aValuePassesThroughAnEpochThatDoesNotSignal(Engine engine) {
    SpeculativeLoop loop = engine.loop(4);
    Script script =
        Script.of(
            e1 -> e1.signal(x, 5),
            e2 -> {
              first.await();
              e2.await(x);
            },
            e3 -> {
              first.give();
              seen.set(e3, e3.await(x));
            });

    script.runOn(loop);

    assertThat(seen.get(PLAIN)).isEqualTo(5);
    assertThat(loop.statistics().squashes()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void reductionsAreAppliedInOrderAndSquashNothing(Engine engine) {
    TxDouble sum = new TxDouble(0);
    TxRef<String> text = new TxRef<>("");
    double[] terms = {1e16, 1, -1e16, 1};
    Consumer<Epoch> step =
        epoch -> {
          epoch.reduce(x, epoch.index(), (digits, digit) -> 10 * digits + digit);
          epoch.reduce(sum, terms[(int) epoch.index()], Double::sum);
          epoch.reduce(text, "<" + epoch.index(), String::concat);
        };
    SpeculativeLoop loop = engine.loop(4);

    Script.of(step, step, step).thenHead(step).runOn(loop);

    assertThat(x.get(PLAIN)).isEqualTo(123);
    assertThat(sum.get(PLAIN)).isEqualTo(terms[0] + terms[1] + terms[2] + terms[3]);
    assertThat(text.get(PLAIN)).isEqualTo("<0<1<2<3");
    assertThat(loop.statistics().squashes()).isZero();
  }

  @Test
  void theReportRanksDataByTimeLostAndNamesTheElement() {
    TxLongArray stock = new TxLongArray("stock", 64);
    SpeculativeLoop loop = Engine.FAST.loop(2);

    Script.of(e1 -> stock.get(e1, 17)).thenHead(e0 -> stock.set(e0, 17, 1)).runOn(loop);

    assertThat(loop.report())
        .contains("1 squashed: dependence", "100.0%  stock: 1 squashed, last at stock[17]");
  }
}
