package dev.homefree.internal.machine.cache;

import dev.homefree.internal.base.memory.Padding;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The lines of a small transaction on a free-running machine, kept instead of its speculative bits.
 *
 * <p>There, nobody can tell a hit from a refill of a line that the directory still counts as
 * shared, and replacement matters only once a set has more speculative lines than ways. The list
 * has room for no more lines of a set than that, so while they fit, the cache need not hear of them
 * at all.
 *
 * <p>Half of each set's ways are direct-mapped slots. The rest are spares that any set may take.
 */
final class Shortlist extends Padding {
  private static final long ONE_TRANSACTION = 1L << Directory.LINE_BITS;

  /**
   * A transaction's number and a line. One a nanosecond would wrap in hours, so {@link #clear}
   * checks.
   */
  private final long[] slots;

  private final int[] spares;
  private int sparesUsed;
  private long transaction;

  Shortlist(int sets, int ways) {
    int slotsPerSet = Integer.highestOneBit(Math.max(1, ways / 2));
    slots = new long[sets * slotsPerSet];
    spares = new int[ways - slotsPerSet];
    clear();
  }

  void clear() {
    sparesUsed = 0;
    transaction += ONE_TRANSACTION;
    if (transaction < 0) {
      Arrays.fill(slots, 0);
      transaction = ONE_TRANSACTION;
    }
  }

  /** Adds the line if its own slot will do. */
  boolean tryAddToSlot(int line) {
    int slot = line & (slots.length - 1);
    long entry = transaction | line;
    if (slots[slot] >= transaction && slots[slot] != entry) {
      return false;
    }
    slots[slot] = entry;
    return true;
  }

  boolean hasRoomFor(int line) {
    return sparesUsed < spares.length
        || slots[line & (slots.length - 1)] < transaction
        || contains(line);
  }

  /** Needs room. */
  void add(int line) {
    if (!tryAddToSlot(line) && !contains(line)) {
      spares[sparesUsed++] = line;
    }
  }

  boolean contains(int line) {
    for (int i = 0; i < sparesUsed; i++) {
      if (spares[i] == line) {
        return true;
      }
    }
    return slots[line & (slots.length - 1)] == (transaction | line);
  }

  void forEach(IntConsumer action) {
    for (long entry : slots) {
      if (entry >= transaction) {
        action.accept((int) (entry - transaction));
      }
    }
    Arrays.stream(spares, 0, sparesUsed).forEach(action);
  }
}
