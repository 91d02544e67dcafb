package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The stores that a tracked attempt has made, in order. Entries are chained by their offset alone,
 * since giving an object its identity hash is slow; so one field of many objects is a long chain.
 */
@Contended
final class WriteSet {
  static final int ABSENT = -1;

  private static final int MOST = 1 << 10;
  private static final int BUCKETS = 1 << 8;
  private static final @Nullable Object[] NONE = {};

  /** Each bucket's newest entry, plus one. */
  private final short[] heads = new short[BUCKETS];

  private final short[] older = new short[MOST];
  private final long[] offsets = new long[MOST];
  private final long[] bits = new long[MOST];
  private final byte[] sizes = new byte[MOST];
  private final boolean[] deltas = new boolean[MOST];

  /**
   * For each entry its base and a value. New in each attempt: stores to a young array are cheap.
   */
  private @Nullable Object[] references = NONE;

  private int count;

  boolean isEmpty() {
    return count == 0;
  }

  @ForceInline
  int find(Object base, long offset) {
    int entry = heads[bucket(offset)] - 1;
    while (entry != ABSENT && (references[2 * entry] != base || offsets[entry] != offset)) {
      entry = older[entry];
    }
    return entry;
  }

  /** Returns whether the entry's bits are to be added to memory's. */
  boolean isDelta(int entry) {
    return deltas[entry];
  }

  long bits(int entry) {
    return bits[entry];
  }

  @Nullable Object reference(int entry) {
    return references[2 * entry + 1];
  }

  /** Returns false if there is no room. */
  boolean put(Object base, long offset, int size, long value, @Nullable Object reference) {
    int entry = entryFor(base, offset, size);
    if (entry == ABSENT) {
      return false;
    }
    deltas[entry] = false;
    bits[entry] = value;
    references[2 * entry + 1] = reference;
    return true;
  }

  boolean add(Object base, long offset, int size, long delta) {
    int entry = entryFor(base, offset, size);
    if (entry == ABSENT) {
      return false;
    }
    bits[entry] = Memory.narrow(bits[entry] + delta, size);
    return true;
  }

  /** A new entry adds zero. */
  private int entryFor(Object base, long offset, int size) {
    int entry = find(base, offset);
    if (entry != ABSENT || count == MOST) {
      return entry;
    }
    if (2 * count == references.length) {
      references = Arrays.copyOf(references, Math.max(16, 4 * count));
    }
    entry = count++;
    references[2 * entry] = base;
    offsets[entry] = offset;
    sizes[entry] = (byte) size;
    deltas[entry] = true;
    bits[entry] = 0;
    older[entry] = (short) (heads[bucket(offset)] - 1);
    heads[bucket(offset)] = (short) count;
    return entry;
  }

  void writeBack() {
    for (int entry = 0; entry < count; entry++) {
      Object base = requireNonNull(references[2 * entry]);
      long offset = offsets[entry];
      int size = sizes[entry];
      if (size == Memory.REFERENCE) {
        Memory.storeReference(base, offset, reference(entry));
      } else {
        long addend = deltas[entry] ? Memory.load(base, offset, size) : 0;
        Memory.store(base, offset, size, addend + bits[entry]);
      }
    }
  }

  void clear() {
    while (count > 0) {
      heads[bucket(offsets[--count])] = 0;
    }
    references = NONE;
  }

  private static int bucket(long offset) {
    return ((int) offset * 0x9E3779B9) >>> 24;
  }
}
