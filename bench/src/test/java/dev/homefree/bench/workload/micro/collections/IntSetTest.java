package dev.homefree.bench.workload.micro.collections;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.Tx;
import java.util.HashSet;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IntSetTest {
  private final Tx tx = Tx.plain();

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 32, 300})
  void treeAgreesWithTheJdk(int keyBound) {
    compareWithTheJdk(new TxTree(), keyBound);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 64})
  void hashTableAgreesWithTheJdk(int buckets) {
    compareWithTheJdk(new TxHashTable(buckets), 50);
  }

  @Test
  void treeNeverStoresTheValueAlreadyThere() {
    var tree = new StoreCountingTree();

    compareWithTheJdk(tree, 200);

    assertThat(tree.stores).isPositive();
    assertThat(tree.silentStores).isZero();
  }

  @Test
  void treeStaysBalancedUnderSortedAndExtremeKeys() {
    var tree = new TxTree();
    tree.add(tx, Integer.MIN_VALUE);
    tree.add(tx, Integer.MAX_VALUE);
    for (int key = 0; key < 5000; key++) {
      tree.add(tx, key);
    }
    assertThat(tree.verify(tx)).isEqualTo(5002);

    for (int key = 0; key < 5000; key++) {
      tree.remove(tx, key);
    }
    assertThat(tree.verify(tx)).isEqualTo(2);
  }

  private void compareWithTheJdk(IntSet<Tx> set, int keyBound) {
    var expected = new HashSet<Integer>();
    var random = new SplittableRandom(keyBound);
    for (int step = 0; step < 10_000; step++) {
      int key = random.nextInt(-keyBound, keyBound);
      switch (random.nextInt(3)) {
        case 0 -> assertThat(set.add(tx, key)).isEqualTo(expected.add(key));
        case 1 -> assertThat(set.remove(tx, key)).isEqualTo(expected.remove(key));
        default -> assertThat(set.contains(tx, key)).isEqualTo(expected.contains(key));
      }
      assertThat(set.verify(tx)).isEqualTo(expected.size());
    }
  }
}
