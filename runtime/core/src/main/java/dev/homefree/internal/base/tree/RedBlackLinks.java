package dev.homefree.internal.base.tree;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * The balancing of a red-black tree, over storage that a subclass supplies. It knows nothing of
 * keys.
 *
 * <p>Any write conflicts with every reader of the node, so the tree writes little: leaves are null
 * rather than a shared sentinel, and no store repeats the value already there. Keys are final, so
 * deletion relinks the successor instead of copying its key.
 *
 * @param <C> what memory is accessed through
 * @param <N> a node
 */
public abstract class RedBlackLinks<C, N> {
  public abstract @Nullable N root(C context);

  public abstract void setRoot(C context, @Nullable N root);

  public abstract @Nullable N left(C context, N node);

  public abstract void setLeft(C context, N node, @Nullable N left);

  public abstract @Nullable N right(C context, N node);

  public abstract void setRight(C context, N node, @Nullable N right);

  public abstract @Nullable N parent(C context, N node);

  public abstract void setParent(C context, N node, @Nullable N parent);

  public abstract boolean isRed(C context, N node);

  public abstract void setRed(C context, N node, boolean red);

  /** Hangs a new red node, which knows its parent already, in an empty place. */
  public final void attach(C context, N parent, boolean onLeft, N added) {
    setChild(context, parent, onLeft, added);
    repairDoubleRed(context, added, parent);
  }

  public final void detach(C context, N node) {
    N left = left(context, node);
    N right = right(context, node);
    if (left != null && right != null) {
      replaceWithSuccessor(context, node, left, right);
    } else {
      N child = left != null ? left : right;
      N parent = replace(context, node, child);
      if (!isRed(context, node)) {
        repairMissingBlack(context, child, parent);
      }
    }
  }

  /** Restores the colours above the red {@code node}. */
  private void repairDoubleRed(C context, N node, N parent) {
    while (isRed(context, parent)) {
      N grandparent = requireNonNull(parent(context, parent));
      boolean onLeft = left(context, grandparent) == parent;
      N uncle = child(context, grandparent, !onLeft);
      if (uncle == null || !isRed(context, uncle)) {
        boolean zigzag = child(context, parent, !onLeft) == node;
        if (zigzag) {
          rotateDown(context, parent, onLeft);
        }
        setRed(context, zigzag ? node : parent, false);
        setRed(context, grandparent, true);
        rotateDown(context, grandparent, !onLeft);
        return;
      }
      setRed(context, parent, false);
      setRed(context, uncle, false);
      N above = parent(context, grandparent);
      if (above == null) {
        return; // The root stays black.
      }
      setRed(context, grandparent, true);
      node = grandparent;
      parent = above;
    }
  }

  private void replaceWithSuccessor(C context, N node, N left, N right) {
    N successor = right;
    N gapParent = right;
    for (N next = left(context, right); next != null; next = left(context, next)) {
      gapParent = successor;
      successor = next;
    }
    N gap = right(context, successor);
    if (successor != right) {
      link(context, gapParent, true, gap);
      link(context, successor, false, right);
    }
    replace(context, node, successor);
    link(context, successor, true, left);

    boolean lostBlack = !isRed(context, successor);
    paint(context, successor, isRed(context, node));
    if (lostBlack) {
      repairMissingBlack(context, gap, gapParent);
    }
  }

  /** Restores the colours when paths through {@code node}, perhaps a leaf, are one black short. */
  private void repairMissingBlack(C context, @Nullable N node, @Nullable N parent) {
    while (parent != null && isBlack(context, node)) {
      boolean onLeft = left(context, parent) == node;
      N sibling = requireNonNull(child(context, parent, !onLeft));
      if (isRed(context, sibling)) {
        setRed(context, sibling, false);
        setRed(context, parent, true);
        rotateDown(context, parent, onLeft);
        sibling = requireNonNull(child(context, parent, !onLeft));
      }
      if (borrowRedNephew(context, parent, sibling, onLeft)) {
        return;
      }
      setRed(context, sibling, true);
      node = parent;
      parent = parent(context, parent);
    }
    if (node != null) {
      paint(context, node, false);
    }
  }

  /** Gives the short side of {@code parent} a black node, if {@code sibling} has a red child. */
  private boolean borrowRedNephew(C context, N parent, N sibling, boolean shortOnLeft) {
    N newTop = sibling;
    N far = child(context, sibling, !shortOnLeft);
    if (far != null && isRed(context, far)) {
      setRed(context, far, false);
    } else {
      newTop = child(context, sibling, shortOnLeft);
      if (newTop == null || !isRed(context, newTop)) {
        return false;
      }
      rotateDown(context, sibling, !shortOnLeft);
    }
    paint(context, newTop, isRed(context, parent));
    paint(context, parent, false);
    rotateDown(context, parent, shortOnLeft);
    return true;
  }

  /** Moves {@code node} down to one side; its child on the other side takes its place. */
  private void rotateDown(C context, N node, boolean toLeft) {
    N pivot = requireNonNull(child(context, node, !toLeft));
    link(context, node, !toLeft, child(context, pivot, toLeft));
    replace(context, node, pivot);
    link(context, pivot, toLeft, node);
  }

  /** Hangs {@code replacement} where {@code node} hangs, and returns the parent there. */
  private @Nullable N replace(C context, N node, @Nullable N replacement) {
    N parent = parent(context, node);
    if (parent == null) {
      setRoot(context, replacement);
    } else {
      setChild(context, parent, left(context, parent) == node, replacement);
    }
    if (replacement != null) {
      setParent(context, replacement, parent);
    }
    return parent;
  }

  private void link(C context, N parent, boolean onLeft, @Nullable N child) {
    setChild(context, parent, onLeft, child);
    if (child != null) {
      setParent(context, child, parent);
    }
  }

  private @Nullable N child(C context, N node, boolean onLeft) {
    return onLeft ? left(context, node) : right(context, node);
  }

  private void setChild(C context, N node, boolean onLeft, @Nullable N child) {
    if (onLeft) {
      setLeft(context, node, child);
    } else {
      setRight(context, node, child);
    }
  }

  private boolean isBlack(C context, @Nullable N node) {
    return node == null || !isRed(context, node);
  }

  private void paint(C context, N node, boolean red) {
    if (isRed(context, node) != red) {
      setRed(context, node, red);
    }
  }
}
