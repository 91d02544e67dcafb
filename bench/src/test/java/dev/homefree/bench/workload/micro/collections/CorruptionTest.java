package dev.homefree.bench.workload.micro.collections;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.homefree.Tx;
import dev.homefree.bench.VerificationException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CorruptionTest {
  private final Tx tx = Tx.plain();
  private final TxTree tree = new TxTree();
  private final TxHashTable table = new TxHashTable(8);
  private TxTree.Node root;

  /** Black 20 over black 10 and 30, and red 40 under 30. */
  @BeforeEach
  void fill() {
    List.of(20, 10, 30, 40).forEach(key -> tree.add(tx, key));
    root = tree.root(tx);
    table.add(tx, 5);
    assertThat(tree.verify(tx)).isEqualTo(4);
    assertThat(table.verify(tx)).isEqualTo(1);
  }

  @Test
  void redRoot() {
    tree.setRed(tx, root, true);
    assertRejected(tree, "20 is a red root");
  }

  @Test
  void redUnderRed() {
    tree.setRed(tx, root.left, true);
    tree.setRed(tx, root.right, true);
    assertRejected(tree, "40 is red under a red parent");
  }

  @Test
  void unevenBlackHeights() {
    tree.setLeft(tx, root, null);
    assertRejected(tree, "20 has black heights 0 and 1");
  }

  @Test
  void keyOnTheWrongSideOfItsGrandparent() {
    tree.setRight(tx, root.left, tree.newNode(25, root.left, true));
    assertRejected(tree, "25 is out of order");
  }

  @Test
  void staleParentLink() {
    tree.setParent(tx, root.right.right, root);
    assertRejected(tree, "40 has the wrong parent");
  }

  @Test
  void cycleInTheTree() {
    tree.setLeft(tx, root.left, root);
    assertRejected(tree, "20 is out of order");
  }

  @Test
  void chainTooLongForTheStack() {
    TxTree.Node last = root.left;
    for (int key = 0; key > -100_000; key--) {
      tree.setLeft(tx, last, tree.newNode(key, last, false));
      last = last.left;
    }
    assertRejected(tree, "too deep");
  }

  @Test
  void keyInTheWrongBucket() {
    table.buckets.set(tx, (table.bucketOf(5) + 1) % 8, new TxHashTable.Node(5, null));
    assertRejected(table, "5 is in the wrong bucket");
  }

  @Test
  void cycleInAChain() {
    TxHashTable.Node node = table.buckets.get(tx, table.bucketOf(5));
    TxHashTable.NEXT.set(tx, node, node);
    assertRejected(table, "5 is in its chain twice");
  }

  private void assertRejected(IntSet<Tx> set, String reason) {
    assertThatThrownBy(() -> set.verify(tx))
        .isInstanceOf(VerificationException.class)
        .hasMessageContaining(reason);
  }
}
