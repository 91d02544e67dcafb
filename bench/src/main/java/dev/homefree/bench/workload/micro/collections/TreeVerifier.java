package dev.homefree.bench.workload.micro.collections;

import dev.homefree.bench.VerificationException;
import org.jspecify.annotations.Nullable;

/** Checks order, parent links, colours and balance, with none of the tree's own logic. */
final class TreeVerifier<C, N> {
  /** No red-black tree of {@code int} keys is deeper, and a broken one must not fill the stack. */
  private static final int MAX_DEPTH = 2 * Integer.SIZE;

  private final RedBlackTree<C, N> tree;
  private final C context;
  private int size;

  TreeVerifier(RedBlackTree<C, N> tree, C context) {
    this.tree = tree;
    this.context = context;
  }

  /** Returns the number of keys. */
  int verify() {
    N root = tree.root(context);
    if (root != null && tree.isRed(context, root)) {
      throw broken(root, "is a red root");
    }
    blackHeight(root, null, Long.MIN_VALUE, Long.MAX_VALUE, 0);
    return size;
  }

  /** The bounds on the keys are exclusive, so a cycle fails them too. */
  private int blackHeight(@Nullable N node, @Nullable N parent, long low, long high, int depth) {
    if (node == null) {
      return 0;
    }
    int key = tree.key(node);
    boolean red = tree.isRed(context, node);
    if (key <= low || key >= high) {
      throw broken(node, "is out of order");
    }
    if (depth > MAX_DEPTH) {
      throw broken(node, "lies too deep for a balanced tree");
    }
    if (tree.parent(context, node) != parent) {
      throw broken(node, "has the wrong parent");
    }
    if (red && parent != null && tree.isRed(context, parent)) {
      throw broken(node, "is red under a red parent");
    }
    int left = blackHeight(tree.left(context, node), node, low, key, depth + 1);
    int right = blackHeight(tree.right(context, node), node, key, high, depth + 1);
    if (left != right) {
      throw broken(node, "has black heights " + left + " and " + right + " below it");
    }
    size++;
    return red ? left : left + 1;
  }

  private VerificationException broken(N node, String problem) {
    return new VerificationException("tree node " + tree.key(node) + " " + problem);
  }
}
