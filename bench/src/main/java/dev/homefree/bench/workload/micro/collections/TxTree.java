package dev.homefree.bench.workload.micro.collections;

import dev.homefree.Tx;
import dev.homefree.TxIntField;
import dev.homefree.TxObject;
import dev.homefree.TxRef;
import dev.homefree.TxRefField;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** A red-black tree whose links are plain fields, accessed through a {@link Tx}. */
public final class TxTree extends RedBlackTree<Tx, TxTree.Node> {
  private static final int BLACK = 0;
  private static final int RED = 1;

  private static final TxRefField<Node, @Nullable Node> LEFT = linkField("left");
  private static final TxRefField<Node, @Nullable Node> RIGHT = linkField("right");
  private static final TxRefField<Node, @Nullable Node> PARENT = linkField("parent");
  private static final TxIntField<Node> COLOUR =
      TxIntField.of(MethodHandles.lookup(), Node.class, "colour");

  private final TxRef<@Nullable Node> root = new TxRef<@Nullable Node>("root", null);

  static final class Node extends TxObject {
    final int key;
    @Nullable Node left;
    @Nullable Node right;
    @Nullable Node parent;
    int colour;

    Node(int key, @Nullable Node parent, boolean red) {
      this.key = key;
      this.parent = parent;
      this.colour = red ? RED : BLACK;
    }
  }

  @SuppressWarnings("NullAway") // It misses the nullable bound of a generic method in a jar.
  private static TxRefField<Node, @Nullable Node> linkField(String name) {
    return TxRefField.of(MethodHandles.lookup(), Node.class, name, Node.class);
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
    return root.get(tx);
  }

  @Override
  public void setRoot(Tx tx, @Nullable Node node) {
    root.set(tx, node);
  }

  @Override
  public @Nullable Node left(Tx tx, Node node) {
    return LEFT.get(tx, node);
  }

  @Override
  protected @Nullable Node descend(Tx tx, Node node, int key, int nodeKey) {
    return LEFT.getIfLess(tx, node, key, nodeKey, RIGHT);
  }

  @Override
  public void setLeft(Tx tx, Node node, @Nullable Node left) {
    LEFT.set(tx, node, left);
  }

  @Override
  public @Nullable Node right(Tx tx, Node node) {
    return RIGHT.get(tx, node);
  }

  @Override
  public void setRight(Tx tx, Node node, @Nullable Node right) {
    RIGHT.set(tx, node, right);
  }

  @Override
  public @Nullable Node parent(Tx tx, Node node) {
    return PARENT.get(tx, node);
  }

  @Override
  public void setParent(Tx tx, Node node, @Nullable Node parent) {
    PARENT.set(tx, node, parent);
  }

  @Override
  public boolean isRed(Tx tx, Node node) {
    return COLOUR.get(tx, node) == RED;
  }

  @Override
  public void setRed(Tx tx, Node node, boolean red) {
    COLOUR.set(tx, node, red ? RED : BLACK);
  }
}
