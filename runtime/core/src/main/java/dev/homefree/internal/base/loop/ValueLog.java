package dev.homefree.internal.base.loop;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.memory.Location;
import dev.homefree.internal.base.memory.Slot;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Values that an epoch has assumed. If memory holds them all once the epoch is homefree, it has
 * done exactly what the sequential loop would, however stale or torn the reads were when they were
 * made.
 */
public final class ValueLog {
  private static final int INITIAL_ENTRIES = 32;
  private static final int REFS_PER_ENTRY = 3;

  private int size;

  /** How many entries there were at the last truncation. */
  private int used;

  /** How many entries have been found good in their turn. */
  private int checked;

  /** A reference's index is kept inverted. */
  private int[] indexes = {};

  private long[] bits = {};

  /** Slot, base and value. What an earlier epoch left is cleared unless the next overwrites it. */
  private @Nullable Object[] refs = {};

  int size() {
    return size;
  }

  public void addBits(Slot slot, Object base, int index, long value) {
    int entry = locate(slot, base);
    if (indexes[entry] < 0) {
      refs[entry * REFS_PER_ENTRY + 2] = null;
    }
    indexes[entry] = index;
    bits[entry] = value;
    size++;
  }

  public void addRef(Slot slot, Object base, int index, @Nullable Object value) {
    int entry = locate(slot, base);
    indexes[entry] = ~index;
    refs[entry * REFS_PER_ENTRY + 2] = value;
    size++;
  }

  /**
   * Successive epochs tend to read the same arrays, and a store spared is a collector barrier
   * spared.
   */
  private int locate(Slot slot, Object base) {
    int entry = size;
    if (entry == indexes.length) {
      grow();
    }
    @Nullable Object[] all = refs;
    if (all[entry * REFS_PER_ENTRY] != slot) {
      all[entry * REFS_PER_ENTRY] = slot;
    }
    if (all[entry * REFS_PER_ENTRY + 1] != base) {
      all[entry * REFS_PER_ENTRY + 1] = base;
    }
    return entry;
  }

  /**
   * Returns the first entry before {@code end} whose location no longer holds its value, or -1. For
   * a homefree epoch.
   */
  int findStale(int end) {
    for (; checked < end; checked++) {
      Slot slot = slotAt(checked);
      int index = indexes[checked];
      if (index >= 0
          ? slot.loadBits(baseAt(checked), index) != bits[checked]
          : slot.loadRef(baseAt(checked), ~index) != refs[checked * REFS_PER_ENTRY + 2]) {
        return checked;
      }
    }
    return -1;
  }

  void skipTo(int entry) {
    checked = Math.max(checked, entry);
  }

  Location locationAt(int entry) {
    return new Location(slotAt(entry), baseAt(entry), Math.max(indexes[entry], ~indexes[entry]));
  }

  private Slot slotAt(int entry) {
    return (Slot) requireNonNull(refs[entry * REFS_PER_ENTRY]);
  }

  private Object baseAt(int entry) {
    return requireNonNull(refs[entry * REFS_PER_ENTRY + 1]);
  }

  void truncate(int count) {
    if (used > size) {
      Arrays.fill(refs, size * REFS_PER_ENTRY, used * REFS_PER_ENTRY, null);
    }
    used = size;
    size = count;
    checked = Math.min(checked, count);
  }

  /** Replaces {@code indexes} last: its length says that the rest have grown. */
  private void grow() {
    int capacity = Math.max(INITIAL_ENTRIES, 2 * size);
    bits = Arrays.copyOf(bits, capacity);
    refs = Arrays.copyOf(refs, capacity * REFS_PER_ENTRY);
    indexes = Arrays.copyOf(indexes, capacity);
  }
}
