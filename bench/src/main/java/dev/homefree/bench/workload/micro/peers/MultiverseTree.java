package dev.homefree.bench.workload.micro.peers;

import dev.homefree.bench.workload.micro.collections.RedBlackTree;
import org.jspecify.annotations.Nullable;
import org.multiverse.api.Txn;
import org.multiverse.api.references.TxnBoolean;
import org.multiverse.api.references.TxnRef;
import org.multiverse.api.references.TxnRefFactory;

/** The tree on Multiverse's references. */
final class MultiverseTree extends RedBlackTree<Txn, MultiverseTree.Node> {
  private final TxnRefFactory references;
  private final TxnRef<@Nullable Node> root;

  MultiverseTree(TxnRefFactory references) {
    this.references = references;
    this.root = references.newTxnRef(null);
  }

  static final class Node {
    final int key;
    final TxnRef<@Nullable Node> left;
    final TxnRef<@Nullable Node> right;
    final TxnRef<@Nullable Node> parent;
    final TxnBoolean red;

    Node(TxnRefFactory references, int key, @Nullable Node parent, boolean red) {
      this.key = key;
      this.left = references.newTxnRef(null);
      this.right = references.newTxnRef(null);
      this.parent = references.newTxnRef(parent);
      this.red = references.newTxnBoolean(red);
    }
  }

  @Override
  protected Node newNode(int key, @Nullable Node parent, boolean red) {
    return new Node(references, key, parent, red);
  }

  @Override
  protected int key(Node node) {
    return node.key;
  }

  @Override
  public @Nullable Node root(Txn txn) {
    return root.get(txn);
  }

  @Override
  public void setRoot(Txn txn, @Nullable Node node) {
    root.set(txn, node);
  }

  @Override
  public @Nullable Node left(Txn txn, Node node) {
    return node.left.get(txn);
  }

  @Override
  public void setLeft(Txn txn, Node node, @Nullable Node left) {
    node.left.set(txn, left);
  }

  @Override
  public @Nullable Node right(Txn txn, Node node) {
    return node.right.get(txn);
  }

  @Override
  public void setRight(Txn txn, Node node, @Nullable Node right) {
    node.right.set(txn, right);
  }

  @Override
  public @Nullable Node parent(Txn txn, Node node) {
    return node.parent.get(txn);
  }

  @Override
  public void setParent(Txn txn, Node node, @Nullable Node parent) {
    node.parent.set(txn, parent);
  }

  @Override
  public boolean isRed(Txn txn, Node node) {
    return node.red.get(txn);
  }

  @Override
  public void setRed(Txn txn, Node node, boolean red) {
    node.red.set(txn, red);
  }
}
