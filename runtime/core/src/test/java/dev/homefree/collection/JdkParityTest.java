package dev.homefree.collection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.ElidedLock;
import dev.homefree.Tx;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Navigation, the compute family and bounds against the JDK's, with some steps undone. */
class JdkParityTest {
  private static final int STEPS = 1000;
  private static final AtomicInteger COMPARISONS = new AtomicInteger();

  private final ElidedLock lock = new ElidedLock();

  /** Equal by its id, whatever its class. Two ids compare alike, and all have one of two hashes. */
  private static class Key {
    final int id;

    Key(int id) {
      this.id = id;
    }

    @Override
    public final boolean equals(Object other) {
      COMPARISONS.incrementAndGet();
      return other instanceof Key key && key.id == id;
    }

    @Override
    public final int hashCode() {
      return id % 4 / 2;
    }
  }

  private static class Ordered extends Key implements Comparable<Ordered> {
    Ordered(int id) {
      super(id);
    }

    @Override
    public int compareTo(Ordered other) {
      COMPARISONS.incrementAndGet();
      return Integer.compare(id / 2, other.id / 2);
    }
  }

  private static final class Inherited extends Ordered {
    Inherited(int id) {
      super(id);
    }
  }

  /** Runs the step on ours once to be undone, and once for real. */
  private <T> void same(Function<Tx, T> ours, T theirs) {
    T got =
        lock.atomically(
            tx ->
                tx.orElse(
                    first -> {
                      T unused = ours.apply(first);
                      first.retry();
                      return null;
                    },
                    ours::apply));
    assertThat(got).isEqualTo(theirs);
  }

  private <K> void update(
      TxMap<K, Integer> ours,
      K key,
      Map<Integer, Integer> theirs,
      int id,
      SplittableRandom random) {
    int value = random.nextInt(100);
    Integer result = value % 4 == 0 ? null : value;
    switch (random.nextInt(7)) {
      case 0 ->
          same(
              tx -> ours.merge(tx, key, value, (old, given) -> result == null ? null : old + given),
              theirs.merge(id, value, (old, given) -> result == null ? null : old + given));
      case 1 ->
          same(
              tx -> ours.compute(tx, key, (k, old) -> old == null ? result : null),
              theirs.compute(id, (k, old) -> old == null ? result : null));
      case 2, 3 ->
          same(
              tx -> ours.computeIfAbsent(tx, key, k -> result),
              theirs.computeIfAbsent(id, k -> result));
      case 4 ->
          same(
              tx -> ours.computeIfPresent(tx, key, (k, old) -> result),
              theirs.computeIfPresent(id, (k, old) -> result));
      case 5 -> same(tx -> ours.getOrDefault(tx, key, -1), theirs.getOrDefault(id, -1));
      default ->
          same(
              tx -> ours.removeIf(tx, (k, old) -> old == value),
              theirs.values().removeIf(old -> old == value));
    }
  }

  @Property(tries = 8, seed = "1", shrinking = ShrinkingMode.OFF)
  void theHashMapComputesOnCollidingKeysOfSeveralClasses(@ForAll long seed) {
    TxHashMap<Key, Integer> ours = new TxHashMap<>();
    Map<Integer, Integer> theirs = new HashMap<>();
    SplittableRandom random = new SplittableRandom(seed);
    for (int step = 0; step < STEPS; step++) {
      int id = random.nextInt(150);
      update(
          ours,
          List.of(new Key(id), new Ordered(id), new Inherited(id)).get(random.nextInt(3)),
          theirs,
          id,
          random);
      assertThat(lock.call(ours::size)).isEqualTo(theirs.size());
    }
    same(tx -> ours.removeIf(tx, (key, value) -> true) && ours.isEmpty(tx), true);
  }

  @Property(tries = 1, seed = "2")
  void equalHashesCostALogarithm(@ForAll long seed) {
    TxHashMap<Key, Integer> map = new TxHashMap<>();
    int keys = 4096;
    IntStream.range(0, keys).forEach(id -> map.put(Tx.plain(), new Inherited(id), id));
    COMPARISONS.set(0);
    int id = Math.floorMod(seed, keys);
    assertThat(map.get(Tx.plain(), new Inherited(id))).isEqualTo(id);
    assertThat(map.get(Tx.plain(), new Inherited(keys + id))).isNull();
    assertThat(COMPARISONS.get()).isBetween(1, 100);
  }

  @Property(tries = 8, seed = "3", shrinking = ShrinkingMode.OFF)
  void theSortedMapNavigatesAndScans(@ForAll long seed) {
    TxTreeMap<Integer, Integer> ours = new TxTreeMap<>();
    TreeMap<Integer, Integer> theirs = new TreeMap<>();
    SplittableRandom random = new SplittableRandom(seed);
    for (int step = 0; step < STEPS; step++) {
      int key = random.nextInt(100);
      update(ours, key, theirs, key, random);
      same(
          tx ->
              Arrays.asList(
                  ours.higherKey(tx, key),
                  ours.lowerKey(tx, key),
                  ours.floorEntry(tx, key),
                  ours.ceilingEntry(tx, key),
                  ours.higherEntry(tx, key),
                  ours.lowerEntry(tx, key),
                  ours.lastEntry(tx)),
          Arrays.asList(
              theirs.higherKey(key),
              theirs.lowerKey(key),
              theirs.floorEntry(key),
              theirs.ceilingEntry(key),
              theirs.higherEntry(key),
              theirs.lowerEntry(key),
              theirs.lastEntry()));
      if (step % 50 == 0) {
        same(ours::pollLastEntry, theirs.pollLastEntry());
      }
      scan(ours, theirs, key, random);
    }
  }

  private void scan(
      TxTreeMap<Integer, Integer> ours,
      NavigableMap<Integer, Integer> theirs,
      int low,
      SplittableRandom random) {
    Integer high = random.nextBoolean() ? null : low + random.nextInt(30);
    boolean lowIn = random.nextBoolean();
    boolean highIn = random.nextBoolean();
    boolean descending = random.nextBoolean();
    boolean removing = random.nextInt(20) == 0;
    int limit = 1 + random.nextInt(12);
    NavigableMap<Integer, Integer> range =
        high == null ? theirs.tailMap(low, lowIn) : theirs.subMap(low, lowIn, high, highIn);
    List<Integer> expected =
        (descending ? range.descendingKeySet() : range.keySet()).stream().limit(limit).toList();
    same(
        tx -> {
          List<Integer> seen = new ArrayList<>();
          BiPredicate<Integer, Integer> visitor =
              (key, value) ->
                  (!removing || ours.remove(tx, key) != null)
                      && seen.add(key)
                      && seen.size() < limit;
          boolean whole =
              descending
                  ? ours.scanDescending(tx, low, lowIn, high, highIn, visitor)
                  : ours.scan(tx, low, lowIn, high, highIn, visitor);
          return List.of(seen, whole);
        },
        List.of(expected, expected.size() < limit));
    if (removing) {
      expected.forEach(theirs::remove);
    }
  }

  @Property(tries = 8, seed = "4", shrinking = ShrinkingMode.OFF)
  void theBoundedQueueIsAnArrayBlockingQueue(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int capacity = 1 + random.nextInt(5);
    TxQueue<Integer> ours = new TxQueue<>(capacity);
    BlockingQueue<Integer> theirs = new ArrayBlockingQueue<>(capacity);
    for (int step = 0; step < STEPS; step++) {
      int value = step;
      if (random.nextBoolean()) {
        same(
            tx ->
                tx.orElse(
                    first -> {
                      ours.put(first, value);
                      return true;
                    },
                    second -> false),
            theirs.offer(value));
      } else {
        same(tx -> tx.<Integer, RuntimeException>orElse(ours::take, second -> null), theirs.poll());
      }
      same(ours::remainingCapacity, theirs.remainingCapacity());
    }
    TxQueue<Integer> full = new TxQueue<>(1);
    full.add(Tx.plain(), 1);
    assertThatThrownBy(() -> full.add(Tx.plain(), 2)).hasMessageContaining("full");
  }
}
