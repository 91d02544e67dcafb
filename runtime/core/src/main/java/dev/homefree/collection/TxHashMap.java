package dev.homefree.collection;

import static dev.homefree.collection.HashNode.NEXT;
import static dev.homefree.collection.HashNode.VALUE;
import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import dev.homefree.TxRef;
import dev.homefree.TxRefArray;
import dev.homefree.internal.base.memory.Access;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A chained hash table. It does not go by a count, which every insertion would conflict on, but
 * grows when an insertion finds a long chain among buckets that are mostly full. Growing conflicts
 * with everything, so give the expected size where it is known. A chain of colliding keys becomes a
 * tree, as in {@link java.util.HashMap}.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
@SuppressWarnings("unchecked") // Only keys of K and values of V are stored.
public final class TxHashMap<K, V> extends TxMap<K, V> {
  private static final int MIN_BUCKETS = 32;
  private static final int MAX_BUCKETS = 1 << 28;
  private static final int LONG_CHAIN = 4;
  private static final int LONGEST_CHAIN = 12;
  private static final int GOLDEN_RATIO = 0x9E3779B9;

  /** So many of {@link #MIN_BUCKETS} neighbours are in use at about one entry a bucket. */
  private static final int CROWDED = 24;

  private final int initialBuckets;
  private final TxRef<Table> table;
  private final EntryCount count = new EntryCount();

  private record Table(TxRefArray<@Nullable HashNode> buckets, Occupancy occupancy) {
    static Table of(int length) {
      TxRefArray<@Nullable HashNode> buckets =
          new TxRefArray<@Nullable HashNode>("TxHashMap.buckets", length);
      return new Table(buckets, new Occupancy(buckets));
    }

    /**
     * Adds an entry whose key is absent, to a bucket that starts with {@code head} and is so long.
     */
    void add(
        Tx tx,
        int bucket,
        @Nullable HashNode head,
        int length,
        int hash,
        Object key,
        Object value) {
      if (head instanceof SortedBucket sorted) {
        sorted.add(tx, hash, key, value);
        return;
      }
      HashNode chain = new HashNode(hash, key, value, head);
      buckets.set(tx, bucket, length < LONGEST_CHAIN ? chain : new SortedBucket(tx, chain));
      if (head == null) {
        occupancy.filled(tx, bucket);
      }
    }
  }

  public TxHashMap() {
    this(0);
  }

  /** Makes a map that is unlikely to grow before it has {@code expectedSize} entries. */
  public TxHashMap(int expectedSize) {
    if (expectedSize < 0) {
      throw new IllegalArgumentException("expectedSize must not be negative: " + expectedSize);
    }
    long wanted = Math.min(MAX_BUCKETS, Math.max(MIN_BUCKETS, 2L * expectedSize));
    initialBuckets = (int) Long.highestOneBit(2 * wanted - 1);
    table = new TxRef<>("TxHashMap.table", Table.of(initialBuckets));
  }

  @Override
  public @Nullable V get(Tx tx, K key) {
    HashNode node = find(tx, key);
    return node == null ? null : (V) VALUE.get(tx, node);
  }

  public boolean containsKey(Tx tx, K key) {
    return find(tx, key) != null;
  }

  @Override
  public @Nullable V put(Tx tx, K key, V value) {
    HashNode present = addIfAbsent(tx, key, value);
    if (present == null) {
      return null;
    }
    V previous = (V) VALUE.get(tx, present);
    if (previous != value) {
      VALUE.set(tx, present, value);
    }
    return previous;
  }

  /** Returns the key's value if it has one, and otherwise adds it and returns null. */
  public @Nullable V putIfAbsent(Tx tx, K key, V value) {
    HashNode present = addIfAbsent(tx, key, value);
    return present == null ? null : (V) VALUE.get(tx, present);
  }

  /**
   * Gives the key {@code operator(value, operand)}, or the operand if it has no value. In a loop
   * this depends on no earlier iteration: it is done later, in the loop's order, so the operator
   * must be pure. Any other use of the map waits for that.
   */
  public void reduce(Tx tx, K key, V operand, BinaryOperator<V> operator) {
    requireNonNull(key, "key");
    requireNonNull(operand, "operand");
    requireNonNull(operator, "operator");
    ((Access) tx)
        .defer(
            table,
            table.address(),
            later -> {
              V present = putIfAbsent(later, key, operand);
              if (present != null) {
                put(later, key, operator.apply(present, operand));
              }
            });
  }

  @Override
  public @Nullable V remove(Tx tx, K key) {
    int hash = hashOf(key);
    Table current = table.get(tx);
    int bucket = bucketOf(hash, current.buckets());
    HashNode head = current.buckets().get(tx, bucket);
    HashNode node = findIn(tx, head, hash, key);
    if (head == null || node == null) {
      return null;
    }
    Tx writer = ((Access) tx).forStores();
    HashNode rest =
        head instanceof SortedBucket sorted
            ? sorted.remove(writer, node)
            : HashNode.unlink(writer, head, node);
    if (rest != head) {
      current.buckets().set(writer, bucket, rest);
    }
    if (rest == null) {
      current.occupancy().emptied(writer, bucket);
    }
    count.add(writer, -1, this::countEntries);
    return (V) VALUE.get(writer, node);
  }

  /**
   * Visits the entries, in no particular order. The action may change the map: it gets the keys
   * that were there at first and still are.
   */
  @Override
  public void forEach(Tx tx, BiConsumer<? super K, ? super V> action) {
    requireNonNull(action, "action");
    List<HashNode> nodes = new ArrayList<>();
    visit(tx, nodes::add);
    for (HashNode node : nodes) {
      HashNode present = find(tx, node.hash, node.key);
      if (present != null) {
        action.accept((K) present.key, (V) VALUE.get(tx, present));
      }
    }
  }

  public boolean isEmpty(Tx tx) {
    return table.get(tx).occupancy().isEmpty(tx);
  }

  /**
   * Conflicts with every insertion and removal. It counts the entries where writers can overlap.
   */
  public int size(Tx tx) {
    return count.get(tx, this::countEntries);
  }

  private int countEntries(Tx tx) {
    int[] seen = {0};
    visit(tx, node -> seen[0]++);
    return seen[0];
  }

  public void clear(Tx tx) {
    if (!isEmpty(tx)) {
      table.set(tx, Table.of(initialBuckets));
      count.reset(((Access) tx).forStores());
    }
  }

  private @Nullable HashNode find(Tx tx, K key) {
    return find(tx, hashOf(key), key);
  }

  private @Nullable HashNode find(Tx tx, int hash, Object key) {
    TxRefArray<@Nullable HashNode> buckets = table.get(tx).buckets();
    return findIn(tx, buckets.get(tx, bucketOf(hash, buckets)), hash, key);
  }

  private static @Nullable HashNode findIn(Tx tx, @Nullable HashNode head, int hash, Object key) {
    return head instanceof SortedBucket sorted
        ? sorted.find(tx, hash, key)
        : HashNode.find(tx, head, hash, key);
  }

  /** Returns the node that has the key already, or else adds one and returns null. */
  private @Nullable HashNode addIfAbsent(Tx tx, K key, V value) {
    requireNonNull(value, "value");
    int hash = hashOf(key);
    Table current = table.get(tx);
    TxRefArray<@Nullable HashNode> buckets = current.buckets();
    int bucket = bucketOf(hash, buckets);
    HashNode head = buckets.get(tx, bucket);
    int length = 0;
    if (head instanceof SortedBucket sorted) {
      HashNode present = sorted.find(tx, hash, key);
      if (present != null) {
        return present;
      }
      length = LONGEST_CHAIN;
    } else {
      for (HashNode node = head; node != null; node = NEXT.get(tx, node)) {
        if (node.matches(hash, key)) {
          return node;
        }
        length++;
      }
    }
    Tx writer = ((Access) tx).forStores();
    current.add(writer, bucket, head, length, hash, key, value);
    count.add(writer, 1, this::countEntries);
    if (length >= LONG_CHAIN && buckets.length() < MAX_BUCKETS && isCrowded(tx, buckets, bucket)) {
      grow(tx, 2 * buckets.length());
    }
    return null;
  }

  /**
   * A long chain alone may be the fault of the keys' hash codes, which more buckets would not cure.
   */
  private static boolean isCrowded(Tx tx, TxRefArray<@Nullable HashNode> buckets, int near) {
    int first = near & -MIN_BUCKETS;
    return IntStream.range(first, first + MIN_BUCKETS)
            .filter(bucket -> buckets.get(tx, bucket) != null)
            .count()
        >= CROWDED;
  }

  /** Copies the nodes, so that the new table is private until one store publishes it. */
  private void grow(Tx tx, int length) {
    Table larger = Table.of(length);
    visit(
        tx,
        node -> {
          int bucket = bucketOf(node.hash, larger.buckets());
          HashNode head = larger.buckets().get(Tx.plain(), bucket);
          int[] chained = {0};
          HashNode.visit(Tx.plain(), head, each -> chained[0]++);
          larger.add(
              Tx.plain(), bucket, head, chained[0], node.hash, node.key, VALUE.get(tx, node));
        });
    table.set(tx, larger);
  }

  private void visit(Tx tx, Consumer<HashNode> action) {
    Table current = table.get(tx);
    current
        .occupancy()
        .forEachInUse(
            tx,
            bucket -> {
              HashNode head = current.buckets().get(tx, bucket);
              if (head instanceof SortedBucket sorted) {
                sorted.visit(tx, action);
              } else {
                HashNode.visit(tx, head, action);
              }
            });
  }

  private static int hashOf(Object key) {
    return requireNonNull(key, "key").hashCode() * GOLDEN_RATIO;
  }

  /** The high bits, which Fibonacci hashing mixes best. */
  private static int bucketOf(int hash, TxRefArray<@Nullable HashNode> buckets) {
    return hash >>> Integer.numberOfLeadingZeros(buckets.length() - 1);
  }
}
