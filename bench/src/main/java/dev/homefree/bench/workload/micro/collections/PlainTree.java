package dev.homefree.bench.workload.micro.collections;

import dev.homefree.Tx;
import org.jspecify.annotations.Nullable;

/**
 * The tree on plain fields with no tracking, as one would write it for a JDK lock. It ignores the
 * {@link Tx}.
 */
public final class PlainTree extends RedBlackTree<Tx, PlainTree.Node> {
  /** No red-black tree of {@code int} keys is deeper. */
  private static final int MAX_DEPTH = 2 * Integer.SIZE;

  private @Nullable Node root;

  static final class Node {
    final int key;
    @Nullable Node left;
    @Nullable Node right;
    @Nullable Node parent;
    boolean red;

    Node(int key, @Nullable Node parent, boolean red) {
      this.key = key;
      this.parent = parent;
      this.red = red;
    }
  }

  /**
   * A lookup that may race with a writer: it ends even if it sees a rotation as a cycle, and its
   * answer counts only if the caller then finds that nobody wrote.
   */
  public boolean containsOptimistically(int key) {
    Node node = root;
    for (int depth = 0; node != null && depth <= MAX_DEPTH; depth++) {
      if (key == node.key) {
        return true;
      }
      node = key < node.key ? node.left : node.right;
    }
    return false;
  }

  @Override
  protected Node newNode(int key, @Nullable Node parent, boolean red) {
    return new Node(key, parent, red);
  }

  @Override
  protected int key(Node node) {
    return node.key;
  }

  @Override
  public @Nullable Node root(Tx tx) {
    return root;
  }

  @Override
  public void setRoot(Tx tx, @Nullable Node node) {
    root = node;
  }

  @Override
  public @Nullable Node left(Tx tx, Node node) {
    return node.left;
  }

  @Override
  public void setLeft(Tx tx, Node node, @Nullable Node left) {
    node.left = left;
  }

  @Override
  public @Nullable Node right(Tx tx, Node node) {
    return node.right;
  }

  @Override
  public void setRight(Tx tx, Node node, @Nullable Node right) {
    node.right = right;
  }

  @Override
  public @Nullable Node parent(Tx tx, Node node) {
    return node.parent;
  }

  @Override
  public void setParent(Tx tx, Node node, @Nullable Node parent) {
    node.parent = parent;
  }

  @Override
  public boolean isRed(Tx tx, Node node) {
    return node.red;
  }

  @Override
  public void setRed(Tx tx, Node node, boolean red) {
    node.red = red;
  }
}
