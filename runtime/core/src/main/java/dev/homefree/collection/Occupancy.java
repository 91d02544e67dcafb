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

  private final TxRefArray<?> buckets;

  /**
   * Level zero flags groups of buckets, and each later one groups of the flags before. The last has
   * one group.
   */
  private final List<TxIntArray> levels = new ArrayList<>();

  /** For empty buckets, whose number is a power of two above the fan-out. */
  Occupancy(TxRefArray<?> buckets) {
    this.buckets = buckets;
    for (int below = buckets.length(); below > FAN_OUT; below >>= FAN_OUT_BITS) {
      levels.add(new TxIntArray("TxHashMap.occupancy", below >> FAN_OUT_BITS));
    }
  }

  void filled(Tx tx, int bucket) {
    int index = bucket;
    for (TxIntArray flags : levels) {
      index >>= FAN_OUT_BITS;
      if (flags.get(tx, index) != 0) {
        return;
      }
      flags.set(tx, index, 1);
    }
  }

  void emptied(Tx tx, int bucket) {
    int index = bucket;
    for (int level = 0; level < levels.size() && isGroupEmpty(tx, level - 1, index); level++) {
      index >>= FAN_OUT_BITS;
      levels.get(level).set(tx, index, 0);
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
    return level < 0 ? FAN_OUT : Math.min(FAN_OUT, levels.get(level).length());
  }

  /** Level -1 is the buckets. */
  private boolean isInUse(Tx tx, int level, int index) {
    return level < 0 ? buckets.get(tx, index) != null : levels.get(level).get(tx, index) != 0;
  }
}
