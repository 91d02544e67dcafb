package dev.homefree.bench.workload.micro.collections;

import dev.homefree.Tx;
import dev.homefree.bench.workload.micro.collections.TxTree.Node;

/** A tree that notices stores which change nothing. */
final class StoreCountingTree extends RedBlackTree<Tx, Node> {
  private final TxTree storage = new TxTree();
  int stores;
  int silentStores;

  private void count(boolean silent) {
    stores++;
    silentStores += silent ? 1 : 0;
  }

  @Override
  protected Node newNode(int key, Node parent, boolean red) {
    return storage.newNode(key, parent, red);
  }

  @Override
  protected int key(Node node) {
    return node.key;
  }

  @Override
  public Node root(Tx tx) {
    return storage.root(tx);
  }

  @Override
  public void setRoot(Tx tx, Node value) {
    count(root(tx) == value);
    storage.setRoot(tx, value);
  }

  @Override
  public Node left(Tx tx, Node node) {
    return storage.left(tx, node);
  }

  @Override
  public void setLeft(Tx tx, Node node, Node value) {
    count(left(tx, node) == value);
    storage.setLeft(tx, node, value);
  }

  @Override
  public Node right(Tx tx, Node node) {
    return storage.right(tx, node);
  }

  @Override
  public void setRight(Tx tx, Node node, Node value) {
    count(right(tx, node) == value);
    storage.setRight(tx, node, value);
  }

  @Override
  public Node parent(Tx tx, Node node) {
    return storage.parent(tx, node);
  }

  @Override
  public void setParent(Tx tx, Node node, Node value) {
    count(parent(tx, node) == value);
    storage.setParent(tx, node, value);
  }

  @Override
  public boolean isRed(Tx tx, Node node) {
    return storage.isRed(tx, node);
  }

  @Override
  public void setRed(Tx tx, Node node, boolean value) {
    count(isRed(tx, node) == value);
    storage.setRed(tx, node, value);
  }
}
