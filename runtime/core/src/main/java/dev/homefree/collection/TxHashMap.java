package dev.homefree.collection;

import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import dev.homefree.TxObject;
import dev.homefree.TxRef;
import dev.homefree.TxRefArray;
import dev.homefree.TxRefField;
import java.lang.invoke.MethodHandles;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A chained hash table. It keeps no count, which every insertion would conflict on, and instead
 * grows when an insertion finds a long chain among buckets that are mostly full. Growing conflicts
 * with everything, so give the expected size where it is known.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
@SuppressWarnings("unchecked") // Only keys of K and values of V are stored.
public final class TxHashMap<K, V> {
  private static final int MIN_BUCKETS = 32;
  private static final int MAX_BUCKETS = 1 << 28;
  private static final int LONG_CHAIN = 4;
  private static final int GOLDEN_RATIO = 0x9E3779B9;

  /** So many of {@link #MIN_BUCKETS} neighbours are in use at about one entry a bucket. */
  private static final int CROWDED = 24;

  private static final TxRefField<HashNode, @Nullable HashNode> NEXT =
      TxRefField.<HashNode, @Nullable HashNode>of(
          MethodHandles.lookup(), HashNode.class, "next", HashNode.class);
  private static final TxRefField<HashNode, Object> VALUE =
      TxRefField.of(MethodHandles.lookup(), HashNode.class, "value", Object.class);

  private final int initialBuckets;
  private final TxRef<TxRefArray<@Nullable HashNode>> table;

  private static final class HashNode extends TxObject {
    final int hash;
    final Object key;

    @SuppressWarnings({"FieldCanBeFinal", "unused"}) // Reached through its handle.
    Object value;

    @SuppressWarnings({"FieldCanBeFinal", "unused"})
    @Nullable HashNode next;

    HashNode(int hash, Object key, Object value, @Nullable HashNode next) {
      this.hash = hash;
      this.key = key;
      this.value = value;
      this.next = next;
    }

    boolean matches(int otherHash, Object otherKey) {
      return hash == otherHash && otherKey.equals(key);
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
    table = new TxRef<>("TxHashMap.table", newBuckets(initialBuckets));
  }

  public @Nullable V get(Tx tx, K key) {
    HashNode node = find(tx, key);
    return node == null ? null : (V) VALUE.get(tx, node);
  }

  public boolean containsKey(Tx tx, K key) {
    return find(tx, key) != null;
  }

  /** Returns the key's previous value, or null. */
  public @Nullable V put(Tx tx, K key, V value) {
    HashNode present = addIfAbsent(tx, key, value);
    if (present == null) {
      return null;
    }
    V previous = (V) VALUE.get(tx, present);
    VALUE.set(tx, present, value);
    return previous;
  }

  /** Returns the key's value if it has one, and otherwise adds it and returns null. */
  public @Nullable V putIfAbsent(Tx tx, K key, V value) {
    HashNode present = addIfAbsent(tx, key, value);
    return present == null ? null : (V) VALUE.get(tx, present);
  }

  /** Returns the value removed, or null. */
  public @Nullable V remove(Tx tx, K key) {
    int hash = hashOf(key);
    TxRefArray<@Nullable HashNode> buckets = table.get(tx);
    int bucket = bucketOf(hash, buckets);
    HashNode previous = null;
    HashNode node = buckets.get(tx, bucket);
    while (node != null && !node.matches(hash, key)) {
      previous = node;
      node = NEXT.get(tx, node);
    }
    if (node == null) {
      return null;
    }
    if (previous == null) {
      buckets.set(tx, bucket, NEXT.get(tx, node));
    } else {
      NEXT.set(tx, previous, NEXT.get(tx, node));
    }
    return (V) VALUE.get(tx, node);
  }

  /** Visits the entries, in no particular order. */
  public void forEach(Tx tx, BiConsumer<? super K, ? super V> action) {
    requireNonNull(action, "action");
    visit(tx, node -> action.accept((K) node.key, (V) VALUE.get(tx, node)));
  }

  /** Reads buckets until it finds one in use. */
  public boolean isEmpty(Tx tx) {
    TxRefArray<@Nullable HashNode> buckets = table.get(tx);
    return IntStream.range(0, buckets.length()).allMatch(bucket -> buckets.get(tx, bucket) == null);
  }

  /** Counts the entries, and so conflicts with every insertion and removal. */
  public int size(Tx tx) {
    int[] count = {0};
    visit(tx, node -> count[0]++);
    return count[0];
  }

  public void clear(Tx tx) {
    table.set(tx, newBuckets(initialBuckets));
  }

  private @Nullable HashNode find(Tx tx, K key) {
    int hash = hashOf(key);
    TxRefArray<@Nullable HashNode> buckets = table.get(tx);
    HashNode node = buckets.get(tx, bucketOf(hash, buckets));
    while (node != null && !node.matches(hash, key)) {
      node = NEXT.get(tx, node);
    }
    return node;
  }

  /** Returns the node that has the key already, or else adds one and returns null. */
  private @Nullable HashNode addIfAbsent(Tx tx, K key, V value) {
    requireNonNull(value, "value");
    int hash = hashOf(key);
    TxRefArray<@Nullable HashNode> buckets = table.get(tx);
    int bucket = bucketOf(hash, buckets);
    HashNode head = buckets.get(tx, bucket);
    int length = 0;
    for (HashNode node = head; node != null; node = NEXT.get(tx, node)) {
      if (node.matches(hash, key)) {
        return node;
      }
      length++;
    }
    buckets.set(tx, bucket, new HashNode(hash, key, value, head));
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
    TxRefArray<@Nullable HashNode> larger = newBuckets(length);
    visit(
        tx,
        node -> {
          int bucket = bucketOf(node.hash, larger);
          HashNode next = larger.get(Tx.plain(), bucket);
          larger.set(
              Tx.plain(), bucket, new HashNode(node.hash, node.key, VALUE.get(tx, node), next));
        });
    table.set(tx, larger);
  }

  private void visit(Tx tx, Consumer<HashNode> action) {
    TxRefArray<@Nullable HashNode> buckets = table.get(tx);
    for (int bucket = 0; bucket < buckets.length(); bucket++) {
      for (HashNode node = buckets.get(tx, bucket); node != null; node = NEXT.get(tx, node)) {
        action.accept(node);
      }
    }
  }

  private static TxRefArray<@Nullable HashNode> newBuckets(int length) {
    return new TxRefArray<@Nullable HashNode>("TxHashMap.buckets", length);
  }

  private static int hashOf(Object key) {
    return requireNonNull(key, "key").hashCode() * GOLDEN_RATIO;
  }

  /** The high bits, which Fibonacci hashing mixes best. */
  private static int bucketOf(int hash, TxRefArray<@Nullable HashNode> buckets) {
    return hash >>> Integer.numberOfLeadingZeros(buckets.length() - 1);
  }
}
