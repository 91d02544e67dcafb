package dev.homefree.collection;

import dev.homefree.Tx;
import dev.homefree.internal.base.tree.RedBlackLinks;
import org.jspecify.annotations.Nullable;

/** The same nodes as {@link TreeLinks}'s, for a writer that has the tree to itself. */
final class PlainLinks<K> extends RedBlackLinks<TreeLinks<K>, TreeLinks.Node<K>> {
  private static final PlainLinks<?> INSTANCE = new PlainLinks<>();

  private PlainLinks() {}

  @SuppressWarnings("unchecked") // It has no state.
  static <K> PlainLinks<K> get() {
    return (PlainLinks<K>) INSTANCE;
  }

  @Override
  public TreeLinks.@Nullable Node<K> root(TreeLinks<K> tree) {
    return tree.root(Tx.plain());
  }

  @Override
  public void setRoot(TreeLinks<K> tree, TreeLinks.@Nullable Node<K> root) {
    tree.setRoot(Tx.plain(), root);
  }

  @Override
  public TreeLinks.@Nullable Node<K> left(TreeLinks<K> tree, TreeLinks.Node<K> node) {
    return typed(node.left);
  }

  @Override
  public void setLeft(TreeLinks<K> tree, TreeLinks.Node<K> node, TreeLinks.@Nullable Node<K> left) {
    node.left = left;
  }

  @Override
  public TreeLinks.@Nullable Node<K> right(TreeLinks<K> tree, TreeLinks.Node<K> node) {
    return typed(node.right);
  }

  @Override
  public void setRight(
      TreeLinks<K> tree, TreeLinks.Node<K> node, TreeLinks.@Nullable Node<K> right) {
    node.right = right;
  }

  @Override
  public TreeLinks.@Nullable Node<K> parent(TreeLinks<K> tree, TreeLinks.Node<K> node) {
    return typed(node.parent);
  }

  @Override
  public void setParent(
      TreeLinks<K> tree, TreeLinks.Node<K> node, TreeLinks.@Nullable Node<K> parent) {
    node.parent = parent;
  }

  @Override
  public boolean isRed(TreeLinks<K> tree, TreeLinks.Node<K> node) {
    return node.colour == TreeLinks.RED;
  }

  @Override
  public void setRed(TreeLinks<K> tree, TreeLinks.Node<K> node, boolean red) {
    node.colour = red ? TreeLinks.RED : TreeLinks.BLACK;
  }

  @SuppressWarnings("unchecked") // A tree's nodes all have its type of key.
  private TreeLinks.@Nullable Node<K> typed(TreeLinks.@Nullable TreeNode node) {
    return (TreeLinks.Node<K>) node;
  }
}
