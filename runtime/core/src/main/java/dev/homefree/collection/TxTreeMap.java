package dev.homefree.collection;

import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import dev.homefree.internal.base.memory.Access;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A sorted map: a red-black tree whose updates write as little as they can, so that operations on
 * different keys seldom conflict.
 *
 * @param <K> the type of the keys
 * @param <V> the type of the values
 */
public final class TxTreeMap<K, V> extends TxMap<K, V> {
  private static final int UP = 1;
  private static final int DOWN = -1;

  private final Comparator<? super K> order;
  private final TreeLinks<K> links = new TreeLinks<>();
  private final EntryCount count = new EntryCount();

  /** Makes a map in the keys' natural order. */
  public TxTreeMap() {
    this(NaturalOrder.of());
  }

  public TxTreeMap(Comparator<? super K> order) {
    this.order = requireNonNull(order, "order");
  }

  @Override
  public @Nullable V get(Tx tx, K key) {
    TreeLinks.Node<K> node = find(tx, key);
    return node == null ? null : valueOf(tx, node);
  }

  public boolean containsKey(Tx tx, K key) {
    return find(tx, key) != null;
  }

  @Override
  public @Nullable V put(Tx tx, K key, V value) {
    TreeLinks.Node<K> present = addIfAbsent(tx, key, value);
    if (present == null) {
      return null;
    }
    V previous = valueOf(tx, present);
    if (previous != value) {
      links.setValue(tx, present, value);
    }
    return previous;
  }

  /** Returns the key's value if it has one, and otherwise adds it and returns null. */
  public @Nullable V putIfAbsent(Tx tx, K key, V value) {
    TreeLinks.Node<K> present = addIfAbsent(tx, key, value);
    return present == null ? null : valueOf(tx, present);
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
    links.defer(
        tx,
        later -> {
          V present = putIfAbsent(later, key, operand);
          if (present != null) {
            put(later, key, operator.apply(present, operand));
          }
        });
  }

  @Override
  public @Nullable V remove(Tx tx, K key) {
    TreeLinks.Node<K> node = find(tx, key);
    if (node == null) {
      return null;
    }
    V value = valueOf(tx, node);
    detach(tx, node);
    return value;
  }

  /**
   * Returns the least key.
   *
   * @throws NoSuchElementException if the map is empty
   */
  public K firstKey(Tx tx) {
    return keyOfEnd(end(tx, true));
  }

  /**
   * Returns the greatest key.
   *
   * @throws NoSuchElementException if the map is empty
   */
  public K lastKey(Tx tx) {
    return keyOfEnd(end(tx, false));
  }

  /** Returns a copy of the entry with the least key, or null. */
  public Map.@Nullable Entry<K, V> firstEntry(Tx tx) {
    return entryOf(tx, end(tx, true));
  }

  /** Returns a copy of the entry with the greatest key, or null. */
  public Map.@Nullable Entry<K, V> lastEntry(Tx tx) {
    return entryOf(tx, end(tx, false));
  }

  /** Removes and returns the entry with the least key, or returns null. */
  public Map.@Nullable Entry<K, V> pollFirstEntry(Tx tx) {
    return poll(tx, end(tx, true));
  }

  /** Removes and returns the entry with the greatest key, or returns null. */
  public Map.@Nullable Entry<K, V> pollLastEntry(Tx tx) {
    return poll(tx, end(tx, false));
  }

  /** Returns the greatest key that is at most {@code key}, or null. */
  public @Nullable K floorKey(Tx tx, K key) {
    return keyOf(nearest(tx, key, DOWN, true));
  }

  /** Returns a copy of the entry of {@link #floorKey}, or null. */
  public Map.@Nullable Entry<K, V> floorEntry(Tx tx, K key) {
    return entryOf(tx, nearest(tx, key, DOWN, true));
  }

  /** Returns the greatest key that is below {@code key}, or null. */
  public @Nullable K lowerKey(Tx tx, K key) {
    return keyOf(nearest(tx, key, DOWN, false));
  }

  /** Returns a copy of the entry of {@link #lowerKey}, or null. */
  public Map.@Nullable Entry<K, V> lowerEntry(Tx tx, K key) {
    return entryOf(tx, nearest(tx, key, DOWN, false));
  }

  /** Returns the least key that is at least {@code key}, or null. */
  public @Nullable K ceilingKey(Tx tx, K key) {
    return keyOf(nearest(tx, key, UP, true));
  }

  /** Returns a copy of the entry of {@link #ceilingKey}, or null. */
  public Map.@Nullable Entry<K, V> ceilingEntry(Tx tx, K key) {
    return entryOf(tx, nearest(tx, key, UP, true));
  }

  /** Returns the least key that is above {@code key}, or null. */
  public @Nullable K higherKey(Tx tx, K key) {
    return keyOf(nearest(tx, key, UP, false));
  }

  /** Returns a copy of the entry of {@link #higherKey}, or null. */
  public Map.@Nullable Entry<K, V> higherEntry(Tx tx, K key) {
    return entryOf(tx, nearest(tx, key, UP, false));
  }

  /**
   * Visits the entries from {@code low} to {@code high} in ascending order, for as long as the
   * visitor returns true. It reads nothing beyond where it stops. The visitor may change the map:
   * each step goes to the next key that is there then.
   *
   * @param low null for no bound
   * @param high null for no bound
   * @return false if the visitor stopped it
   * @throws IllegalArgumentException if {@code low} is above {@code high}
   */
  public boolean scan(
      Tx tx,
      @Nullable K low,
      boolean lowInclusive,
      @Nullable K high,
      boolean highInclusive,
      BiPredicate<? super K, ? super V> visitor) {
    checkRange(low, high);
    return scanFrom(
        tx,
        low == null ? end(tx, true) : nearest(tx, low, UP, lowInclusive),
        UP,
        high,
        highInclusive,
        visitor);
  }

  /** As {@link #scan}, over the same range from {@code high} down. */
  public boolean scanDescending(
      Tx tx,
      @Nullable K low,
      boolean lowInclusive,
      @Nullable K high,
      boolean highInclusive,
      BiPredicate<? super K, ? super V> visitor) {
    checkRange(low, high);
    return scanFrom(
        tx,
        high == null ? end(tx, false) : nearest(tx, high, DOWN, highInclusive),
        DOWN,
        low,
        lowInclusive,
        visitor);
  }

  private void checkRange(@Nullable K low, @Nullable K high) {
    if (low != null && high != null && order.compare(low, high) > 0) {
      throw new IllegalArgumentException(
          "the range's low end is above its high end: " + low + ", " + high);
    }
  }

  private boolean scanFrom(
      Tx tx,
      TreeLinks.@Nullable Node<K> first,
      int direction,
      @Nullable K last,
      boolean lastInclusive,
      BiPredicate<? super K, ? super V> visitor) {
    requireNonNull(visitor, "visitor");
    for (TreeLinks.Node<K> node = first; node != null; ) {
      int beyond = last == null ? -1 : direction * Integer.signum(order.compare(node.key, last));
      if (beyond > 0 || (beyond == 0 && !lastInclusive)) {
        break;
      }
      TreeLinks.Node<K> root = links.root(tx);
      if (!visitor.test(node.key, valueOf(tx, node))) {
        return false;
      }
      node =
          links.root(tx) == root && links.isAttached(tx, node)
              ? links.neighbour(tx, node, direction)
              : nearest(tx, node.key, direction, false);
    }
    return true;
  }

  /**
   * Visits the entries in order. The action may change the map: it gets the keys that were there at
   * first and still are.
   */
  @Override
  public void forEach(Tx tx, BiConsumer<? super K, ? super V> action) {
    requireNonNull(action, "action");
    List<TreeLinks.Node<K>> nodes = new ArrayList<>();
    TreeLinks.Node<K> root = links.root(tx);
    visit(tx, root, nodes::add);
    for (TreeLinks.Node<K> node : nodes) {
      TreeLinks.Node<K> present =
          links.root(tx) == root && links.isAttached(tx, node) ? node : find(tx, node.key);
      if (present != null) {
        action.accept(present.key, valueOf(tx, present));
      }
    }
  }

  public boolean isEmpty(Tx tx) {
    return links.root(tx) == null;
  }

  /**
   * Conflicts with every insertion and removal. It counts the entries where writers can overlap.
   */
  public int size(Tx tx) {
    return count.get(tx, this::countEntries);
  }

  private int countEntries(Tx tx) {
    int[] seen = {0};
    visit(tx, links.root(tx), node -> seen[0]++);
    return seen[0];
  }

  private void detach(Tx tx, TreeLinks.Node<K> node) {
    Tx writer = ((Access) tx).forStores();
    if (writer == Tx.plain()) {
      PlainLinks.<K>get().detach(links, node);
    } else {
      links.detach(writer, node);
    }
    count.add(writer, -1, this::countEntries);
  }

  public void clear(Tx tx) {
    links.setRoot(tx, null);
    count.reset(((Access) tx).forStores());
  }

  private TreeLinks.@Nullable Node<K> find(Tx tx, K key) {
    TreeLinks.Node<K> node = links.search(tx, requireNonNull(key, "key"), order);
    return node != null && order.compare(key, node.key) == 0 ? node : null;
  }

  /** Returns the node that has the key already, or else adds one and returns null. */
  private TreeLinks.@Nullable Node<K> addIfAbsent(Tx tx, K key, V value) {
    requireNonNull(key, "key");
    requireNonNull(value, "value");
    TreeLinks.Node<K> node = links.search(tx, key, order);
    // A first key that cannot be compared fails here, not at the next insertion.
    int comparison = order.compare(key, node == null ? key : node.key);
    if (node != null && comparison == 0) {
      return node;
    }
    TreeLinks.Node<K> added = new TreeLinks.Node<>(key, value, node);
    Tx writer = ((Access) tx).forStores();
    if (node == null) {
      links.setRoot(writer, added);
    } else if (writer == Tx.plain()) {
      PlainLinks.<K>get().attach(links, node, comparison < 0, added);
    } else {
      links.attach(writer, node, comparison < 0, added);
    }
    count.add(writer, 1, this::countEntries);
    return null;
  }

  private TreeLinks.@Nullable Node<K> nearest(Tx tx, K key, int direction, boolean inclusive) {
    requireNonNull(key, "key");
    TreeLinks.Node<K> nearest = null;
    TreeLinks.Node<K> node = links.root(tx);
    while (node != null) {
      int comparison = Integer.signum(order.compare(key, node.key));
      if (comparison == 0 && inclusive) {
        return node;
      }
      nearest = comparison == -direction ? node : nearest;
      node = links.descend(tx, node, comparison == 0 ? direction : comparison);
    }
    return nearest;
  }

  private @Nullable K keyOf(TreeLinks.@Nullable Node<K> node) {
    return node == null ? null : node.key;
  }

  private Map.@Nullable Entry<K, V> entryOf(Tx tx, TreeLinks.@Nullable Node<K> node) {
    return node == null ? null : Map.entry(node.key, valueOf(tx, node));
  }

  private Map.@Nullable Entry<K, V> poll(Tx tx, TreeLinks.@Nullable Node<K> node) {
    Map.Entry<K, V> entry = entryOf(tx, node);
    if (node != null) {
      detach(tx, node);
    }
    return entry;
  }

  private TreeLinks.@Nullable Node<K> end(Tx tx, boolean least) {
    TreeLinks.Node<K> end = null;
    for (TreeLinks.Node<K> node = links.root(tx);
        node != null;
        node = links.descend(tx, node, least ? -1 : 1)) {
      end = node;
    }
    return end;
  }

  private K keyOfEnd(TreeLinks.@Nullable Node<K> end) {
    if (end == null) {
      throw new NoSuchElementException("the map is empty");
    }
    return end.key;
  }

  private void visit(Tx tx, TreeLinks.@Nullable Node<K> top, Consumer<TreeLinks.Node<K>> action) {
    for (TreeLinks.Node<K> node = top; node != null; node = links.right(tx, node)) {
      visit(tx, links.left(tx, node), action);
      action.accept(node);
    }
  }

  @SuppressWarnings("unchecked") // Only values of V are stored.
  private V valueOf(Tx tx, TreeLinks.Node<K> node) {
    return (V) links.value(tx, node);
  }
}
