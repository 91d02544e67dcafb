package dev.homefree.collection;

import dev.homefree.Tx;
import dev.homefree.TxIntArray;
import dev.homefree.TxRefArray;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Which of a hash table's buckets may be in use, as a tree of flags over groups of them. It keeps
 * an empty or sparse table from costing its capacity. A flag changes only when its group fills or
 * empties, so it causes few conflicts.
 */
final class Occupancy {
  private static final int FAN_OUT_BITS = 4;
  private static final int FAN_OUT = 1 << FAN_OUT_BITS;

  private static final int MOST_AT_TOP = 64;

  /** The flags of the top level have a simulated line each. Below it, so has each group. */
  private static final int TOP_STRIDE = 16;

  private final TxRefArray<?> buckets;

  /**
   * Level zero flags groups of buckets, and each later one groups of the flags before. The last has
   * one group.
   */
  private final List<TxIntArray> levels = new ArrayList<>();

  private final int topSize;

  /** For empty buckets, whose number is a power of two above the fan-out. */
  Occupancy(TxRefArray<?> buckets) {
    this.buckets = buckets;
    int size = buckets.length();
    while (size > MOST_AT_TOP) {
      size >>= FAN_OUT_BITS;
      levels.add(
          new TxIntArray("TxHashMap.occupancy", size > MOST_AT_TOP ? size : size * TOP_STRIDE));
    }
    topSize = size;
  }

  void filled(Tx tx, int bucket) {
    int index = bucket >> FAN_OUT_BITS;
    for (int level = 0; level < levels.size() && !isInUse(tx, level, index); level++) {
      levels.get(level).set(tx, placeOf(level, index), 1);
      index >>= FAN_OUT_BITS;
    }
  }

  void emptied(Tx tx, int bucket) {
    int index = bucket;
    for (int level = 0; level < levels.size() && isGroupEmpty(tx, level - 1, index); level++) {
      index >>= FAN_OUT_BITS;
      levels.get(level).set(tx, placeOf(level, index), 0);
    }
  }

  boolean isEmpty(Tx tx) {
    return isGroupEmpty(tx, levels.size() - 1, 0);
  }

  void forEachInUse(Tx tx, IntConsumer action) {
    visitGroup(tx, levels.size() - 1, 0, action);
  }

  private void visitGroup(Tx tx, int level, int first, IntConsumer action) {
    for (int index = first; index < first + groupSize(level); index++) {
      if (!isInUse(tx, level, index)) {
        continue;
      }
      if (level < 0) {
        action.accept(index);
      } else {
        visitGroup(tx, level - 1, index << FAN_OUT_BITS, action);
      }
    }
  }

  private boolean isGroupEmpty(Tx tx, int level, int member) {
    for (int other = 0; other < groupSize(level); other++) {
      if (isInUse(tx, level, member ^ other)) {
        return false;
      }
    }
    return true;
  }

  private int groupSize(int level) {
    return level == levels.size() - 1 ? topSize : FAN_OUT;
  }

  private int placeOf(int level, int index) {
    return level == levels.size() - 1 ? index * TOP_STRIDE : index;
  }

  /** Level -1 is the buckets. */
  private boolean isInUse(Tx tx, int level, int index) {
    return level < 0
        ? buckets.get(tx, index) != null
        : levels.get(level).get(tx, placeOf(level, index)) != 0;
  }
}
