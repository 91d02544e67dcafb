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
public final class TxTreeMap<K, V> {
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

  public @Nullable V get(Tx tx, K key) {
    TreeLinks.Node<K> node = find(tx, key);
    return node == null ? null : valueOf(tx, node);
  }

  public boolean containsKey(Tx tx, K key) {
    return find(tx, key) != null;
  }

  /** Returns the key's previous value, or null. */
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

  /** Returns the value removed, or null. */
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
    TreeLinks.Node<K> node = end(tx, true);
    return node == null ? null : Map.entry(node.key, valueOf(tx, node));
  }

  /** Removes and returns the entry with the least key, or returns null. */
  public Map.@Nullable Entry<K, V> pollFirstEntry(Tx tx) {
    TreeLinks.Node<K> node = end(tx, true);
    if (node == null) {
      return null;
    }
    Map.Entry<K, V> entry = Map.entry(node.key, valueOf(tx, node));
    detach(tx, node);
    return entry;
  }

  /** Returns the greatest key that is at most {@code key}, or null. */
  public @Nullable K floorKey(Tx tx, K key) {
    return nearest(tx, key, false);
  }

  /** Returns the least key that is at least {@code key}, or null. */
  public @Nullable K ceilingKey(Tx tx, K key) {
    return nearest(tx, key, true);
  }

  /**
   * Visits the entries in order. The action may change the map: it gets the keys that were there at
   * first and still are.
   */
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

  private @Nullable K nearest(Tx tx, K key, boolean above) {
    requireNonNull(key, "key");
    K nearest = null;
    TreeLinks.Node<K> node = links.root(tx);
    while (node != null) {
      int comparison = order.compare(key, node.key);
      if (comparison == 0) {
        return node.key;
      }
      nearest = (comparison < 0) == above ? node.key : nearest;
      node = links.descend(tx, node, comparison);
    }
    return nearest;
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
