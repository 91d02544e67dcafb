package dev.homefree.bench.workload.micro.peers;

import dev.homefree.bench.workload.micro.collections.RedBlackTree;
import org.jspecify.annotations.Nullable;
import scala.concurrent.stm.InTxn;
import scala.concurrent.stm.Ref;
import scala.concurrent.stm.japi.STM;

/** The tree on ScalaSTM's references. */
final class ScalaStmTree extends RedBlackTree<InTxn, ScalaStmTree.Node> {
  private final Ref<@Nullable Node> root = newLink(null);

  static final class Node {
    final int key;
    final Ref<@Nullable Node> left = newLink(null);
    final Ref<@Nullable Node> right = newLink(null);
    final Ref<@Nullable Node> parent;
    final Ref<Boolean> red;

    Node(int key, @Nullable Node parent, boolean red) {
      this.key = key;
      this.parent = newLink(parent);
      this.red = STM.newRef(red).ref();
    }
  }

  private static Ref<@Nullable Node> newLink(@Nullable Node target) {
    return STM.<@Nullable Node>newRef(target).ref();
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
  public @Nullable Node root(InTxn txn) {
    return root.get(txn);
  }

  @Override
  public void setRoot(InTxn txn, @Nullable Node node) {
    root.set(node, txn);
  }

  @Override
  public @Nullable Node left(InTxn txn, Node node) {
    return node.left.get(txn);
  }

  @Override
  public void setLeft(InTxn txn, Node node, @Nullable Node left) {
    node.left.set(left, txn);
  }

  @Override
  public @Nullable Node right(InTxn txn, Node node) {
    return node.right.get(txn);
  }

  @Override
  public void setRight(InTxn txn, Node node, @Nullable Node right) {
    node.right.set(right, txn);
  }

  @Override
  public @Nullable Node parent(InTxn txn, Node node) {
    return node.parent.get(txn);
  }

  @Override
  public void setParent(InTxn txn, Node node, @Nullable Node parent) {
    node.parent.set(parent, txn);
  }

  @Override
  public boolean isRed(InTxn txn, Node node) {
    return node.red.get(txn);
  }

  @Override
  public void setRed(InTxn txn, Node node, boolean red) {
    node.red.set(red, txn);
  }
}
