package dev.homefree.bench.workload.micro.collections;

import dev.homefree.internal.base.tree.RedBlackLinks;
import org.jspecify.annotations.Nullable;

/**
 * A set of ints on the library's red-black algorithm, over storage that a subclass supplies. A JVM
 * that uses one subclass inlines its accessors, so every contender in a benchmark runs the same
 * code at its own cost.
 *
 * @param <C> what memory is accessed through
 * @param <N> a node
 */
public abstract class RedBlackTree<C, N> extends RedBlackLinks<C, N> implements IntSet<C> {
  protected abstract N newNode(int key, @Nullable N parent, boolean red);

  protected abstract int key(N node);

  /** One step of a search. A storage overrides this if it needs help to avoid a branch. */
  protected @Nullable N descend(C context, N node, int key, int nodeKey) {
    return key < nodeKey ? left(context, node) : right(context, node);
  }

  @Override
  public final boolean contains(C context, int key) {
    return find(context, key) != null;
  }

  @Override
  public final boolean add(C context, int key) {
    N parent = null;
    N node = root(context);
    while (node != null) {
      int nodeKey = key(node);
      if (key == nodeKey) {
        return false;
      }
      parent = node;
      node = descend(context, node, key, nodeKey);
    }
    if (parent == null) {
      setRoot(context, newNode(key, null, false));
    } else {
      attach(context, parent, key < key(parent), newNode(key, parent, true));
    }
    return true;
  }

  @Override
  public final boolean remove(C context, int key) {
    N node = find(context, key);
    if (node == null) {
      return false;
    }
    detach(context, node);
    return true;
  }

  @Override
  public final int verify(C context) {
    return new TreeVerifier<>(this, context).verify();
  }

  private @Nullable N find(C context, int key) {
    N node = root(context);
    while (node != null) {
      int nodeKey = key(node);
      if (key == nodeKey) {
        return node;
      }
      node = descend(context, node, key, nodeKey);
    }
    return null;
  }
}
