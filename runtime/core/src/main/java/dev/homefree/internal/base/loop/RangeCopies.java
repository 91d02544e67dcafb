package dev.homefree.internal.base.loop;

import dev.homefree.internal.base.memory.Addresses;
import dev.homefree.internal.base.memory.ArrayRange;
import dev.homefree.internal.base.memory.Slot;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The ranges that an epoch has loaded or stored in one step. Each is a slot of its own, and so is a
 * single entry in the log of loads or the buffer of stores. They are reused by later epochs.
 */
final class RangeCopies {
  private static final int MOST_ELEMENTS = 1 << 16;
  private static final int BLOCK_SHIFT = 8;
  private static final int FILTER_BITS = 12;

  private final List<Copy> copies = new ArrayList<>();
  private final List<ArrayRange> stored = new ArrayList<>();

  /** By a hash of their addresses, the blocks that may overlap a stored range. */
  private final BitSet storedBlocks = new BitSet();

  private int storedCount;
  private int inUse;
  private int elementsInUse;

  /** A range, and its elements as they were loaded or are to be stored. */
  static final class Copy implements Slot {
    private final Object values;
    private final Slot elements;
    private final int length;

    private Copy(ArrayRange range) {
      elements = range.elements();
      length = range.length();
      values = Array.newInstance(range.array().getClass().getComponentType(), length);
    }

    Object values() {
      return values;
    }

    /** Returns one if memory holds these elements. */
    @Override
    public long loadBits(Object base, int from) {
      int to = from + length;
      boolean same =
          base instanceof long[] longs
              ? Arrays.equals(longs, from, to, (long[]) values, 0, length)
              : base instanceof int[] ints
                  ? Arrays.equals(ints, from, to, (int[]) values, 0, length)
                  : hasSameBits((double[]) base, from);
      return same ? 1 : 0;
    }

    /** {@link Arrays#equals} would take any NaN for any other. */
    private boolean hasSameBits(double[] array, int from) {
      double[] doubles = (double[]) values;
      long difference = 0;
      for (int i = 0; i < doubles.length; i++) {
        difference |=
            Double.doubleToRawLongBits(array[from + i]) ^ Double.doubleToRawLongBits(doubles[i]);
      }
      return difference == 0;
    }

    @Override
    public void store(Object base, int from, long bits, @Nullable Object ref) {
      System.arraycopy(values, 0, base, from, length);
    }

    @Override
    public String describe(Object base, int from) {
      return elements.describe(base, from);
    }
  }

  boolean hasRoomFor(ArrayRange range) {
    return range.length() <= MOST_ELEMENTS - elementsInUse;
  }

  /** Returns a copy of the range's size, of the elements of {@code source} from {@code at}. */
  Copy copy(ArrayRange range, Object source, int at) {
    if (inUse == copies.size()) {
      copies.add(new Copy(range));
    } else if (copies.get(inUse).elements != range.elements()
        || copies.get(inUse).length != range.length()) {
      copies.subList(inUse, copies.size()).clear();
      copies.add(new Copy(range));
    }
    Copy copy = copies.get(inUse++);
    elementsInUse += range.length();
    System.arraycopy(source, at, copy.values, 0, range.length());
    return copy;
  }

  /** Returns how many of the journal's entries are known to be ranges. */
  int storedCount() {
    return storedCount;
  }

  /** Ranges that were dropped go on counting as stored, which only makes an access to one wait. */
  void afterPartialRewind() {
    storedCount = 0;
  }

  void noteStored(ArrayRange range) {
    stored.add(range);
    storedCount++;
    for (long block = range.address() >> BLOCK_SHIFT;
        block <= (range.endAddress() - 1) >> BLOCK_SHIFT;
        block++) {
      storedBlocks.set(bitOf(block));
    }
  }

  /**
   * Returns whether a stored range has any of the addresses from {@code start} up to {@code end}.
   */
  boolean overlapsStored(long start, long end) {
    return !stored.isEmpty() && mayOverlap(start, end) && overlaps(start, end);
  }

  private boolean mayOverlap(long start, long end) {
    for (long block = start >> BLOCK_SHIFT; block <= (end - 1) >> BLOCK_SHIFT; block++) {
      if (storedBlocks.get(bitOf(block))) {
        return true;
      }
    }
    return false;
  }

  private boolean overlaps(long start, long end) {
    for (ArrayRange range : stored) {
      if (range.address() < end && start < range.endAddress()) {
        return true;
      }
    }
    return false;
  }

  private static int bitOf(long block) {
    return Addresses.hash(block) >>> (Integer.SIZE - FILTER_BITS);
  }

  void clear() {
    inUse = 0;
    elementsInUse = 0;
    stored.clear();
    storedCount = 0;
    storedBlocks.clear();
  }
}
