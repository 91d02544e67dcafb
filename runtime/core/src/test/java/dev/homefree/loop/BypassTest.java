package dev.homefree.loop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.ElidedLock;
import dev.homefree.ElidedReadWriteLock;
import dev.homefree.Epoch;
import dev.homefree.SpeculativeLoop;
import dev.homefree.SquashCause;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import dev.homefree.TxLongArray;
import dev.homefree.machine.LoopBuilder;
import dev.homefree.machine.Machine;
import dev.homefree.testing.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Stores that go round an iteration's handle, and what encloses a loop. */
class BypassTest {
  private static final Tx PLAIN = Tx.plain();

  private final ElidedLock lock = new ElidedLock();
  private final TxLong x = new TxLong("x", 0);
  private final long[] seen = new long[8];
  private final TxLongArray seenCells = TxLongArray.wrap(seen);
  private final List<Object> output = new ArrayList<>();

  static Stream<Named<IntFunction<SpeculativeLoop>>> loops() {
    Stream<Named<IntFunction<SpeculativeLoop>>> machines =
        Stream.of(LoopBuilder.Detector.values())
            .flatMap(
                detector ->
                    Stream.of(LoopBuilder.Merge.values())
                        .filter(
                            merge ->
                                detector != LoopBuilder.Detector.COHERENCE
                                    || merge == LoopBuilder.Merge.EAGER)
                        .map(
                            merge ->
                                Named.of(
                                    detector + " " + merge,
                                    size -> onMachine(detector, merge, size))));
    return Stream.concat(
        Stream.of(Named.of("fast", size -> Engine.FAST.loop(2, size, Engine.THREADS))), machines);
  }

  private static SpeculativeLoop onMachine(
      LoopBuilder.Detector detector, LoopBuilder.Merge merge, int epochSize) {
    LoopBuilder builder =
        Machine.builder()
            .build()
            .loopBuilder()
            .detector(detector)
            .threads(2)
            .epochSize(epochSize)
            .executor(Engine.THREADS);
    return (detector == LoopBuilder.Detector.COHERENCE ? builder : builder.merge(merge)).build();
  }

  @ParameterizedTest
  @MethodSource("loops")
  void aSectionsStoreReachesAnIterationThatHasRunAhead(IntFunction<SpeculativeLoop> loops) {
    SpeculativeLoop loop = loops.apply(1);
    Script.of(e1 -> seenCells.set(e1, 1, x.get(e1)))
        .thenHead(e0 -> lock.run(tx -> x.set(tx, 7)))
        .runOn(loop);
    assertThat(seen[1]).isEqualTo(7);
    assertThat(loop.statistics().squashes(SquashCause.DEPENDENCE)).isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("loops")
  void soDoesAnActions(IntFunction<SpeculativeLoop> loops) {
    SpeculativeLoop loop = loops.apply(1);
    Script.of(e1 -> seenCells.set(e1, 1, x.get(e1)))
        .thenHead(e0 -> e0.afterCommit(() -> x.set(PLAIN, 7)))
        .runOn(loop);
    assertThat(seen[1]).isEqualTo(7);
    assertThat(loop.statistics().squashes(SquashCause.DEPENDENCE)).isEqualTo(1);
  }

  /** Runs two epochs of four, and holds the first until iteration {@code k} has run ahead. */
  private static void runAheadThrough(SpeculativeLoop loop, int k, ObjIntConsumer<Epoch> body) {
    Signal reached = new Signal();
    loop.forRange(
        0,
        8,
        (epoch, i) -> {
          if (i == 0) {
            reached.await();
          }
          body.accept(epoch, i);
          if (i == k) {
            reached.give();
          }
        });
  }

  @ParameterizedTest
  @MethodSource("loops")
  void anActionsStoreReplacesThatOfItsOwnEpoch(IntFunction<SpeculativeLoop> loops) {
    SpeculativeLoop loop = loops.apply(4);
    runAheadThrough(
        loop,
        5,
        (epoch, i) -> {
          seenCells.set(epoch, i, x.get(epoch));
          if (i == 5) {
            x.set(epoch, 1);
            epoch.afterCommit(() -> lock.run(tx -> x.set(tx, 10 + x.get(tx))));
          }
        });
    assertThat(seen).containsExactly(0, 0, 0, 0, 0, 0, 11, 11);
  }

  @Test
  void onlyTheIterationsAfterTheActionAreLost() {
    SpeculativeLoop loop = Engine.FAST.loop(2, 4, Engine.THREADS);
    runAheadThrough(
        loop,
        7,
        (epoch, i) -> {
          seenCells.set(epoch, i, x.get(epoch));
          epoch.afterCommit(() -> x.set(PLAIN, i >= 5 ? 1 : 0));
        });
    assertThat(seen).containsExactly(0, 0, 0, 0, 0, 0, 1, 1);
    assertThat(loop.statistics().speculative()).isEqualTo(2);
    assertThat(loop.statistics().discarded()).isEqualTo(2);
  }

  @Test
  void anIterationMayWaitForAnEarlierOnesAction() {
    runAheadThrough(
        Engine.FAST.loop(2, 4, Engine.THREADS),
        4,
        (epoch, i) -> {
          if (i == 4) {
            epoch.afterCommit(() -> x.set(PLAIN, 1));
          }
          while (i == 5 && x.get(epoch) == 0) {
            epoch.poll();
          }
          seenCells.set(epoch, i, x.get(epoch));
        });
    assertThat(seen).containsExactly(0, 0, 0, 0, 0, 1, 1, 1);
  }

  @ParameterizedTest
  @MethodSource("loops")
  void aReadSectionRefusesALoopsStores(IntFunction<SpeculativeLoop> loops) {
    SpeculativeLoop loop = loops.apply(1);
    ElidedReadWriteLock shared = new ElidedReadWriteLock();
    List<ObjIntConsumer<Epoch>> stores =
        List.of(
            (epoch, i) -> seenCells.set(epoch, i, 1),
            (epoch, i) -> epoch.reduce(seenCells, i, 1, Long::sum),
            (epoch, i) -> seenCells.setRange(epoch, 0, new long[] {1}, 0, 1),
            (epoch, i) -> loop.forRange(0, 1, (inner, j) -> seenCells.set(inner, i, 1)));
    for (ObjIntConsumer<Epoch> store : stores) {
      assertThatThrownBy(() -> shared.readLock().run(tx -> loop.forRange(0, 8, store)))
          .isInstanceOf(IllegalStateException.class);
    }
    assertThat(seen).containsOnly(0);
    assertThat(
            shared.readLock().<Integer>call(tx -> loop.forRange(0, 8, (epoch, i) -> x.get(epoch))))
        .isEqualTo(8);
  }

  @ParameterizedTest
  @MethodSource("loops")
  void anInnerLoopsEffectsKeepTheirPlace(IntFunction<SpeculativeLoop> loops) {
    SpeculativeLoop loop = loops.apply(1);
    Signal ahead = new Signal();
    loop.forRange(
        0,
        2,
        (epoch, row) -> {
          if (row == 0) {
            ahead.await();
          }
          epoch.afterCommit(() -> output.add("header"));
          loop.forRange(
              1,
              3,
              (inner, i) -> {
                x.set(inner, i);
                inner.afterCommit(() -> output.add(x.get(PLAIN)));
                ahead.give();
              });
          epoch.awaitHomefree();
          output.add("end");
        });
    assertThat(output).containsExactly("header", 1L, 2L, "end", "header", 1L, 2L, "end");
  }
}
