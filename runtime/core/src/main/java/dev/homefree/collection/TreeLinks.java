package dev.homefree.collection;

import dev.homefree.Tx;
import dev.homefree.TxIntField;
import dev.homefree.TxObject;
import dev.homefree.TxRef;
import dev.homefree.TxRefField;
import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.tree.RedBlackLinks;
import java.lang.invoke.MethodHandles;
import java.util.Comparator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The nodes of a {@link TxTreeMap}, and tracked access to them. */
@SuppressWarnings("unchecked") // A tree's nodes all have its type of key.
final class TreeLinks<K> extends RedBlackLinks<Tx, TreeLinks.Node<K>> {
  static final int BLACK = 0;
  static final int RED = 1;

  /** That of a tree with more nodes than a heap has bytes. */
  private static final int MAX_DEPTH = 128;

  private static final TxRefField<TreeNode, @Nullable TreeNode> LEFT = link("left");
  private static final TxRefField<TreeNode, @Nullable TreeNode> RIGHT = link("right");
  private static final TxRefField<TreeNode, @Nullable TreeNode> PARENT = link("parent");
  private static final TxRefField<TreeNode, Object> VALUE =
      TxRefField.of(MethodHandles.lookup(), TreeNode.class, "value", Object.class);
  private static final TxIntField<TreeNode> COLOUR =
      TxIntField.of(MethodHandles.lookup(), TreeNode.class, "colour");

  private final TxRef<@Nullable Node<K>> root =
      new TxRef<@Nullable Node<K>>("TxTreeMap.root", null);

  /** The tracked fields, in a class with no type parameter so that their handles need none. */
  abstract static class TreeNode extends TxObject {
    @Nullable TreeNode left;
    @Nullable TreeNode right;
    @Nullable TreeNode parent;
    Object value;
    int colour;

    TreeNode(Object value, @Nullable TreeNode parent) {
      this.value = value;
      this.parent = parent;
      this.colour = parent == null ? BLACK : RED;
    }
  }

  static final class Node<K> extends TreeNode {
    final K key;

    Node(K key, Object value, @Nullable Node<K> parent) {
      super(value, parent);
      this.key = key;
    }
  }

  private static TxRefField<TreeNode, @Nullable TreeNode> link(String name) {
    return TxRefField.<TreeNode, @Nullable TreeNode>of(
        MethodHandles.lookup(), TreeNode.class, name, TreeNode.class);
  }

  Object value(Tx tx, Node<K> node) {
    return VALUE.get(tx, node);
  }

  void setValue(Tx tx, Node<K> node, Object value) {
    VALUE.set(tx, node, value);
  }

  /**
   * Returns the node with the key or, if there is none, the last on the way to it.
   *
   * <p>Where one check can confirm a whole search, its loads are plain. A search that meets a
   * writer may then go astray, but no further than a tree is deep, and it is not confirmed.
   */
  @Nullable Node<K> search(Tx tx, K key, Comparator<? super K> order) {
    Access access = (Access) tx;
    if (access.confirmsInBulk()) {
      Node<K> found;
      try {
        found = searchPlainly(key, order);
      } catch (RuntimeException fromComparator) {
        access.admitsLoad();
        throw fromComparator;
      }
      if (access.admitsLoad()) {
        return found;
      }
    }
    return searchTracked(tx, key, order);
  }

  private @Nullable Node<K> searchPlainly(K key, Comparator<? super K> order) {
    Node<K> node = root.get(Tx.plain());
    for (int depth = 0; node != null && depth < MAX_DEPTH; depth++) {
      int comparison = order.compare(key, node.key);
      TreeNode child;
      if (comparison < 0) {
        child = node.left;
      } else if (comparison > 0) {
        child = node.right;
      } else {
        break;
      }
      if (child == null) {
        break;
      }
      node = (Node<K>) child;
    }
    return node;
  }

  private @Nullable Node<K> searchTracked(Tx tx, K key, Comparator<? super K> order) {
    Node<K> last = null;
    for (Node<K> node = root(tx); node != null; ) {
      last = node;
      int comparison = order.compare(key, node.key);
      node = comparison == 0 ? null : descend(tx, node, comparison);
    }
    return last;
  }

  /** Any use of the tree starts by loading its root, and so finds that a change is pending. */
  void defer(Tx tx, Consumer<Tx> change) {
    ((Access) tx).defer(root, root.address(), change);
  }

  /** Returns whether a node is still in the tree that it was in, which has not been cleared. */
  boolean isAttached(Tx tx, Node<K> node) {
    Node<K> parent = parent(tx, node);
    return parent == null
        ? root(tx) == node
        : left(tx, parent) == node || right(tx, parent) == node;
  }

  /** Returns the next node in order if the direction is positive, and otherwise the one before. */
  @Nullable Node<K> neighbour(Tx tx, Node<K> node, int direction) {
    Node<K> below = null;
    for (Node<K> next = descend(tx, node, direction);
        next != null;
        next = descend(tx, next, -direction)) {
      below = next;
    }
    if (below != null) {
      return below;
    }
    Node<K> child = node;
    Node<K> above = parent(tx, child);
    while (above != null && descend(tx, above, direction) == child) {
      child = above;
      above = parent(tx, child);
    }
    return above;
  }

  /** Returns the left child if the comparison is negative, and otherwise the right. */
  @Nullable Node<K> descend(Tx tx, Node<K> node, int comparison) {
    return (Node<K>) LEFT.getIfLess(tx, node, comparison, 0, RIGHT);
  }

  @Override
  public @Nullable Node<K> root(Tx tx) {
    return root.get(tx);
  }

  @Override
  public void setRoot(Tx tx, @Nullable Node<K> node) {
    root.set(tx, node);
  }

  @Override
  public @Nullable Node<K> left(Tx tx, Node<K> node) {
    return (Node<K>) LEFT.get(tx, node);
  }

  @Override
  public void setLeft(Tx tx, Node<K> node, @Nullable Node<K> left) {
    LEFT.set(tx, node, left);
  }

  @Override
  public @Nullable Node<K> right(Tx tx, Node<K> node) {
    return (Node<K>) RIGHT.get(tx, node);
  }

  @Override
  public void setRight(Tx tx, Node<K> node, @Nullable Node<K> right) {
    RIGHT.set(tx, node, right);
  }

  @Override
  public @Nullable Node<K> parent(Tx tx, Node<K> node) {
    return (Node<K>) PARENT.get(tx, node);
  }

  @Override
  public void setParent(Tx tx, Node<K> node, @Nullable Node<K> parent) {
    PARENT.set(tx, node, parent);
  }

  @Override
  public boolean isRed(Tx tx, Node<K> node) {
    return COLOUR.get(tx, node) == RED;
  }

  @Override
  public void setRed(Tx tx, Node<K> node, boolean red) {
    COLOUR.set(tx, node, red ? RED : BLACK);
  }
}
