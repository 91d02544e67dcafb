package dev.homefree.bench.workload.micro.collections;

import dev.homefree.Tx;
import dev.homefree.TxObject;
import dev.homefree.TxRefArray;
import dev.homefree.TxRefField;
import dev.homefree.bench.VerificationException;
import java.lang.invoke.MethodHandles;
import java.util.HashSet;
import org.jspecify.annotations.Nullable;

/** A chained hash table with a fixed number of buckets, accessed through a {@link Tx}. */
public final class TxHashTable implements IntSet<Tx> {
  private static final int GOLDEN_RATIO = 0x9E3779B9;

  @SuppressWarnings("NullAway") // It misses the nullable bound of a generic method in a jar.
  static final TxRefField<Node, @Nullable Node> NEXT =
      TxRefField.of(MethodHandles.lookup(), Node.class, "next", Node.class);

  final TxRefArray<@Nullable Node> buckets;

  static final class Node extends TxObject {
    final int key;
    @Nullable Node next;

    Node(int key, @Nullable Node next) {
      this.key = key;
      this.next = next;
    }
  }

  public TxHashTable(int bucketCount) {
    if (bucketCount < 1) {
      throw new IllegalArgumentException("bucketCount must be positive, not " + bucketCount);
    }
    buckets = new TxRefArray<@Nullable Node>("buckets", bucketCount);
  }

  @Override
  public boolean contains(Tx tx, int key) {
    return chainHas(tx, buckets.get(tx, bucketOf(key)), key);
  }

  @Override
  public boolean add(Tx tx, int key) {
    int bucket = bucketOf(key);
    Node head = buckets.get(tx, bucket);
    if (chainHas(tx, head, key)) {
      return false;
    }
    buckets.set(tx, bucket, new Node(key, head));
    return true;
  }

  @Override
  public boolean remove(Tx tx, int key) {
    int bucket = bucketOf(key);
    Node previous = null;
    Node node = buckets.get(tx, bucket);
    while (node != null && node.key != key) {
      previous = node;
      node = NEXT.get(tx, node);
    }
    if (node == null) {
      return false;
    }
    if (previous == null) {
      buckets.set(tx, bucket, NEXT.get(tx, node));
    } else {
      NEXT.set(tx, previous, NEXT.get(tx, node));
    }
    return true;
  }

  @Override
  public int verify(Tx tx) {
    int size = 0;
    for (int bucket = 0; bucket < buckets.length(); bucket++) {
      var keys = new HashSet<Integer>();
      for (Node node = buckets.get(tx, bucket); node != null; node = NEXT.get(tx, node)) {
        if (bucketOf(node.key) != bucket) {
          throw new VerificationException("key " + node.key + " is in the wrong bucket");
        }
        if (!keys.add(node.key)) {
          throw new VerificationException("key " + node.key + " is in its chain twice");
        }
      }
      size += keys.size();
    }
    return size;
  }

  private static boolean chainHas(Tx tx, @Nullable Node head, int key) {
    for (Node node = head; node != null; node = NEXT.get(tx, node)) {
      if (node.key == key) {
        return true;
      }
    }
    return false;
  }

  /** Fibonacci hashing, scaled to the table by a multiplication instead of a division. */
  int bucketOf(int key) {
    return (int) ((Integer.toUnsignedLong(key * GOLDEN_RATIO) * buckets.length()) >>> Integer.SIZE);
  }
}
