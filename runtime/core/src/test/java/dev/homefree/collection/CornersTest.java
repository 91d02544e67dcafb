package dev.homefree.collection;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.ElidedLock;
import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.TxRef;
import dev.homefree.internal.fast.lock.Mode;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import dev.homefree.machine.Scheme;
import dev.homefree.testing.Garbage;
import dev.homefree.testing.Signal;
import dev.homefree.testing.Subject;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Changing a collection while it is visited, what it costs when sparse, and what it lets go of. */
class CornersTest {
  static Stream<ElidedLock> locks() {
    return Stream.of(
        new ElidedLock(),
        Subject.pinned(Mode.BUFFERING),
        Machine.builder().profile(Profile.ideal()).build().newLock(Scheme.HLE, BaseLock.ttas()));
  }

  @ParameterizedTest
  @MethodSource("locks")
  void aMapsVisitorGetsTheKeysThatWereThereAndStillAre(ElidedLock lock) {
    TxTreeMap<Integer, Integer> tree = new TxTreeMap<>();
    TxHashMap<Integer, Integer> table = new TxHashMap<>();
    IntStream.range(0, 100)
        .forEach(
            key ->
                lock.run(
                    tx -> {
                      tree.put(tx, key, 0);
                      table.put(tx, key, 0);
                    }));
    List<Integer> fromTree = new ArrayList<>();
    List<Integer> fromTable = new ArrayList<>();

    lock.run(
        tx -> {
          tree.forEach(
              tx,
              (key, value) -> {
                fromTree.add(key);
                tree.remove(tx, key);
                tree.remove(tx, key ^ 1);
                tree.put(tx, key + 1000, 0);
              });
          table.forEach(
              tx,
              (key, value) -> {
                fromTable.add(key & ~1);
                table.remove(tx, key ^ 1);
                IntStream.range(1, 9).forEach(copy -> table.put(tx, key + 1000 * copy, 0));
              });
        });

    assertThat(fromTree).isEqualTo(IntStream.range(0, 50).map(half -> 2 * half).boxed().toList());
    assertThat(fromTable).containsExactlyInAnyOrderElementsOf(fromTree);
    assertThat(lock.<Integer>call(tree::size)).isEqualTo(50);
    assertThat(lock.<Integer>call(table::size)).isEqualTo(450);
  }

  @ParameterizedTest
  @MethodSource("locks")
  void aQueuesVisitorGetsTheElementsThatWereThereAndStillAre(ElidedLock lock) {
    TxQueue<Integer> queue = new TxQueue<>();
    IntStream.range(0, 8).forEach(element -> queue.add(Tx.plain(), element));
    List<Integer> seen = new ArrayList<>();

    lock.run(
        tx -> {
          queue.forEach(
              tx,
              element -> {
                seen.add(element);
                queue.poll(tx);
                queue.poll(tx);
                queue.add(tx, 10 + element);
              });
          queue.forEach(
              tx,
              element -> {
                seen.add(element);
                queue.clear(tx);
              });
        });

    assertThat(seen).containsExactly(0, 2, 4, 6, 10);
    assertThat(queue.size(Tx.plain())).isZero();
  }

  @Test
  void questionsAboutASparseOrLargeCollectionTakeFewAccesses() {
    Machine machine = Machine.builder().simulatedClock(true).cores(1).build();
    TxHashMap<Integer, Integer> sparse = new TxHashMap<>(100_000);
    TxQueue<Integer> queue = new TxQueue<>();
    for (int key = 0; key < 5000; key++) {
      sparse.put(Tx.plain(), key, key);
      queue.add(Tx.plain(), key);
    }
    IntStream.range(1, 5000).forEach(key -> sparse.remove(Tx.plain(), key));

    machine.simulate(
        1,
        thread -> {
          Tx tx = machine.tx();
          sparse.forEach(tx, (key, value) -> assertThat(key).isZero());
          sparse.remove(tx, 0);
          assertThat(sparse.isEmpty(tx)).isTrue();
          assertThat(List.of(sparse.size(tx), queue.size(tx))).containsExactly(0, 5000);
        });

    assertThat(machine.accesses()).isLessThan(400);
  }

  @Test
  void aLoopsLogsLetGoOfWhatEarlierEpochsRead() {
    TxRef<Object> cell = new TxRef<>(new Object());
    WeakReference<Object> removed = new WeakReference<>(cell.get(Tx.plain()));
    Signal read = new Signal();
    SpeculativeLoop loop =
        SpeculativeLoop.builder()
            .threads(2)
            .epochSize(1)
            .executor(task -> new Thread(task).start())
            .build();

    loop.forRange(
        0,
        40,
        (epoch, i) -> {
          if (i == 0) {
            read.await();
          } else if (i == 1) {
            IntStream.range(0, 9).forEach(again -> cell.get(epoch));
            read.give();
          } else if (i == 2) {
            cell.set(epoch, "replaced");
          } else if (i == 39) {
            epoch.afterCommit(() -> Garbage.awaitCollected(removed));
          }
        });

    assertThat(loop.statistics().speculative()).isPositive();
  }

  @Test
  void aSizeStaysRightAsWritersOverlapAndCeaseTo() {
    TxTreeMap<Integer, Integer> tree = new TxTreeMap<>();
    TxHashMap<Integer, Integer> table = new TxHashMap<>();
    List<ElidedLock> locks = locks().toList();
    Set<Integer> keys = new HashSet<>();
    SplittableRandom random = new SplittableRandom(1);
    for (int step = 0; step < 3000; step++) {
      int key = random.nextInt(300);
      boolean adds = keys.add(key) || !keys.remove(key);
      locks
          .get(step / 7 % 3)
          .run(
              tx -> {
                if (adds) {
                  tree.put(tx, key, 0);
                  table.put(tx, key, 0);
                } else {
                  tree.remove(tx, key);
                  table.remove(tx, key);
                }
              });

      assertThat(
              locks
                  .get(random.nextInt(3))
                  .<List<Integer>>call(tx -> List.of(tree.size(tx), table.size(tx))))
          .containsOnly(keys.size());
    }
  }
}
