package dev.homefree.collection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import dev.homefree.machine.BaseLock;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Profile;
import dev.homefree.machine.Scheme;
import dev.homefree.machine.TransactionResult;
import dev.homefree.testing.Actor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The collections against the JDK's, under a lock whose attempts often abort and run again. */
class CollectionsTest {
  private static final int STEPS = 1500;

  private static ElidedLock flakyLock(long seed) {
    Profile flaky = Profile.ideal().toBuilder("flaky").spuriousAbortRate(0.003).build();
    return Machine.builder()
        .profile(flaky)
        .seed(seed)
        .build()
        .newLock(Scheme.HLE_SCM, BaseLock.ttas());
  }

  private static <T> void assertSame(ElidedLock lock, Function<Tx, T> ours, T theirs) {
    assertThat(lock.call(ours)).isEqualTo(theirs);
  }

  @Property(tries = 25, seed = "1", shrinking = ShrinkingMode.OFF)
  void theSortedMapIsATreeMap(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 400) int keys, @ForAll boolean reversed) {
    Comparator<Integer> order = reversed ? Comparator.reverseOrder() : Comparator.naturalOrder();
    TxTreeMap<Integer, Integer> ours = reversed ? new TxTreeMap<>(order) : new TxTreeMap<>();
    TreeMap<Integer, Integer> theirs = new TreeMap<>(order);
    ElidedLock lock = flakyLock(seed);
    SplittableRandom random = new SplittableRandom(seed);
    for (int step = 0; step < STEPS; step++) {
      int key = random.nextInt(keys);
      int value = step;
      switch (random.nextInt(12)) {
        case 0, 1, 2 -> assertSame(lock, tx -> ours.put(tx, key, value), theirs.put(key, value));
        case 3 ->
            assertSame(
                lock, tx -> ours.putIfAbsent(tx, key, value), theirs.putIfAbsent(key, value));
        case 4, 5 -> assertSame(lock, tx -> ours.remove(tx, key), theirs.remove(key));
        case 6 -> assertSame(lock, tx -> ours.get(tx, key), theirs.get(key));
        case 7 -> assertSame(lock, tx -> ours.floorKey(tx, key), theirs.floorKey(key));
        case 8 -> assertSame(lock, tx -> ours.ceilingKey(tx, key), theirs.ceilingKey(key));
        case 9 -> assertSame(lock, ours::pollFirstEntry, theirs.pollFirstEntry());
        case 10 -> assertSame(lock, ours::firstEntry, theirs.firstEntry());
        default ->
            assertSame(
                lock,
                tx ->
                    ours.isEmpty(tx)
                        ? null
                        : List.of(ours.firstKey(tx), ours.lastKey(tx), ours.containsKey(tx, key)),
                theirs.isEmpty()
                    ? null
                    : List.of(theirs.firstKey(), theirs.lastKey(), theirs.containsKey(key)));
      }
    }
    List<Map.Entry<Integer, Integer>> entries = new ArrayList<>();
    ours.forEach(Tx.plain(), (key, value) -> entries.add(Map.entry(key, value)));
    assertThat(entries).containsExactlyElementsOf(theirs.entrySet());
    assertSame(lock, ours::size, theirs.size());
    assertThat(lock.statistics().aborts()).isPositive();
    lock.run(ours::clear);
    assertThatThrownBy(() -> ours.firstKey(Tx.plain())).isInstanceOf(NoSuchElementException.class);
  }

  /** A key with as poor a hash code as the test likes. */
  private record Key(int id, int hashes) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Key key && key.id == id;
    }

    @Override
    public int hashCode() {
      return id % hashes;
    }
  }

  @Property(tries = 25, seed = "2", shrinking = ShrinkingMode.OFF)
  void theHashMapIsAHashMap(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 600) int keys,
      @ForAll @IntRange(min = 8, max = 600) int hashes) {
    TxHashMap<Key, Integer> ours = new TxHashMap<>();
    Map<Key, Integer> theirs = new HashMap<>();
    ElidedLock lock = flakyLock(seed);
    SplittableRandom random = new SplittableRandom(seed);
    for (int step = 0; step < STEPS; step++) {
      Key key = new Key(random.nextInt(keys), hashes);
      int value = step;
      switch (random.nextInt(7)) {
        case 0, 1 -> assertSame(lock, tx -> ours.put(tx, key, value), theirs.put(key, value));
        case 2 ->
            assertSame(
                lock, tx -> ours.putIfAbsent(tx, key, value), theirs.putIfAbsent(key, value));
        case 3 -> assertSame(lock, tx -> ours.remove(tx, key), theirs.remove(key));
        case 4 -> assertSame(lock, tx -> ours.get(tx, key), theirs.get(key));
        case 5 -> assertSame(lock, tx -> ours.containsKey(tx, key), theirs.containsKey(key));
        default -> assertSame(lock, ours::isEmpty, theirs.isEmpty());
      }
    }
    Map<Key, Integer> entries = new HashMap<>();
    ours.forEach(Tx.plain(), entries::put);
    assertThat(entries).isEqualTo(theirs);
    assertSame(lock, ours::size, theirs.size());
    lock.run(ours::clear);
    assertSame(lock, ours::size, 0);
  }

  @Property(tries = 25, seed = "3", shrinking = ShrinkingMode.OFF)
  void theQueuesAreADequeAndAPriorityQueue(
      @ForAll long seed, @ForAll @IntRange(min = 30, max = 70) int addPercent) {
    TxQueue<Integer> queue = new TxQueue<>();
    TxPriorityQueue<Integer> heap = new TxPriorityQueue<>();
    Deque<Integer> theirQueue = new ArrayDeque<>();
    Queue<Integer> theirHeap = new PriorityQueue<>();
    ElidedLock lock = flakyLock(seed);
    SplittableRandom random = new SplittableRandom(seed);
    for (int step = 0; step < STEPS; step++) {
      int element = random.nextInt(100);
      if (random.nextInt(100) < addPercent) {
        lock.run(tx -> queue.add(tx, element));
        lock.run(tx -> heap.add(tx, element));
        theirQueue.add(element);
        theirHeap.add(element);
      } else {
        assertSame(lock, queue::poll, theirQueue.poll());
        assertSame(lock, heap::poll, theirHeap.poll());
      }
      assertSame(lock, queue::peek, theirQueue.peek());
      assertSame(lock, heap::peek, theirHeap.peek());
    }
    assertSame(
        lock,
        tx -> List.of(queue.size(tx), heap.size(tx)),
        List.of(theirQueue.size(), theirHeap.size()));
    lock.run(queue::clear);
    lock.run(heap::clear);
    assertSame(lock, tx -> queue.isEmpty(tx) && heap.isEmpty(tx), true);
  }

  @Test
  void theHashMapGrowsSoThatLookupsStayShort() {
    TxHashMap<Integer, Integer> map = new TxHashMap<>();
    IntStream.range(0, 20_000).forEach(key -> map.put(Tx.plain(), key, key));
    Machine machine = Machine.builder().simulatedClock(true).build();

    machine.simulate(
        1, thread -> IntStream.range(0, 20_000).forEach(key -> map.get(machine.tx(), key)));

    assertThat(machine.accesses()).isLessThan(6 * 20_000);
  }

  @Test
  void operationsOnDistantKeysAndOppositeEndsDoNotConflict() {
    TxTreeMap<Integer, Integer> tree = new TxTreeMap<>();
    TxHashMap<Integer, Integer> table = new TxHashMap<>(1000);
    TxQueue<Integer> queue = new TxQueue<>();
    for (int key = 0; key < 100; key++) {
      tree.put(Tx.plain(), key, 0);
      queue.add(Tx.plain(), key);
    }
    Machine machine = Machine.builder().profile(Profile.ideal()).build();

    TransactionResult result =
        machine.transaction(
            tx -> {
              table.put(tx, tree.put(tx, 0, 1), queue.poll(tx));
              Actor.elsewhere(
                  () -> {
                    tree.put(machine.tx(), 100, 1);
                    table.put(machine.tx(), 1, 1);
                    queue.add(machine.tx(), 100);
                  });
            });

    assertThat(result.committed()).isTrue();
  }

  @Test
  void badElementsAreRefusedAndChangeNothing() {
    Tx tx = Tx.plain();
    TxPriorityQueue<Object> heap = new TxPriorityQueue<>();
    TxTreeMap<Object, String> tree = new TxTreeMap<>();
    heap.add(tx, 1);

    assertThatThrownBy(() -> heap.add(tx, "one")).isInstanceOf(ClassCastException.class);
    assertThatThrownBy(() -> tree.put(tx, new Object(), "")).isInstanceOf(ClassCastException.class);
    assertThatThrownBy(() -> tree.put(tx, 1, null)).hasMessage("value");
    assertThatThrownBy(() -> new TxHashMap<String, String>().get(tx, null)).hasMessage("key");
    assertThat(heap.size(tx)).isEqualTo(1);
    assertThat(tree.isEmpty(tx)).isTrue();
  }
}
