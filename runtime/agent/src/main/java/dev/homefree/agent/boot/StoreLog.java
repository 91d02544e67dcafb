package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What the iterations of a {@link Lookahead} are to write to shared memory. An entry is a store, or
 * a sum: something to be added to whatever the location holds by then. Floating-point sums are kept
 * apart and in order, so that they round as the loop would.
 */
final class StoreLog {
  static final int NONE = -1;

  /** Beside a size, says that the number is a float or a double. */
  static final int REAL = 32;

  private static final int SUM = 16;
  private static final int SIZE_MASK = 15;
  private static final int OFFSET_SHIFT = 8;
  private static final int BUCKET_BITS = 9;
  private static final int FIRST_CAPACITY = 16;

  /** For each entry its offset with its kind, and then a value. */
  private long[] numbers = new long[2 * FIRST_CAPACITY];

  /**
   * For each entry its base and a value. New for each share, since stores to a young array are
   * cheap.
   */
  private @Nullable Object[] references = {};

  /** For each entry the one before it in its bucket, and the stamp of its last change. */
  private int[] links = new int[2 * FIRST_CAPACITY];

  /**
   * Each bucket's newest entry, by offset alone, since giving an object its identity hash is slow.
   */
  private final int[] heads = new int[1 << BUCKET_BITS];

  private int size;
  private int start;
  private int stamp;

  int size() {
    return size;
  }

  int ofThisIteration() {
    return size - start;
  }

  /** Counts the iteration's changes. */
  int stamp() {
    return stamp;
  }

  void clear() {
    references = new Object[Math.min(numbers.length, 2 * (size + size / 4 + FIRST_CAPACITY))];
    size = 0;
    Arrays.fill(heads, NONE);
  }

  void begin() {
    start = size;
    stamp = 0;
  }

  void rewind() {
    while (size > start) {
      size--;
      heads[bucket(offsetOf(size))] = links[2 * size];
    }
  }

  /** Returns the iteration's newest entry for the location, or {@link #NONE}. */
  int find(Object base, long offset) {
    return size == start ? NONE : findFrom(heads[bucket(offset)], base, offset);
  }

  private int findFrom(int newest, Object base, long offset) {
    for (int entry = newest; entry >= start; entry = links[2 * entry]) {
      if (references[2 * entry] == base && offsetOf(entry) == offset) {
        return entry;
      }
    }
    return NONE;
  }

  boolean touches(Object base) {
    for (int entry = start; entry < size; entry++) {
      if (references[2 * entry] == base) {
        return true;
      }
    }
    return false;
  }

  boolean isSum(int entry) {
    return (numbers[2 * entry] & SUM) != 0;
  }

  long bits(int entry) {
    return numbers[2 * entry + 1];
  }

  @Nullable Object reference(int entry) {
    return references[2 * entry + 1];
  }

  /**
   * Turns the sums that end at that entry into one store, given what memory holds, and returns its
   * value.
   */
  long applySums(int entry, long held) {
    Object base = requireNonNull(references[2 * entry]);
    ArrayDeque<Integer> oldestFirst = new ArrayDeque<>();
    for (int each = entry; each != NONE; each = findFrom(links[2 * each], base, offsetOf(entry))) {
      oldestFirst.push(each);
    }
    long value = held;
    for (int each : oldestFirst) {
      value = plus(value, bits(each), kindOf(each));
    }
    numbers[2 * entry] &= ~(SUM | REAL);
    numbers[2 * entry + 1] = value;
    return value;
  }

  void put(Object base, long offset, int bytes, long bits, @Nullable Object value) {
    int entry = find(base, offset);
    entry = entry == NONE ? append(base, offset) : entry;
    set(entry, offset, bytes, bits);
    references[2 * entry + 1] = value;
  }

  /**
   * Returns false if the location has changed since that stamp, so that the sum began from another
   * value.
   */
  boolean add(Object base, long offset, int kind, long addend, int since) {
    int entry = find(base, offset);
    if (entry != NONE && links[2 * entry + 1] > since) {
      return false;
    }
    if (entry == NONE || (isSum(entry) && (kind & REAL) != 0)) {
      set(append(base, offset), offset, kind | SUM, addend);
    } else {
      set(entry, offset, kindOf(entry), plus(bits(entry), addend, kind));
    }
    return true;
  }

  private void set(int entry, long offset, int kind, long bits) {
    numbers[2 * entry] = offset << OFFSET_SHIFT | kind;
    numbers[2 * entry + 1] = bits;
    links[2 * entry + 1] = ++stamp;
  }

  private int append(Object base, long offset) {
    if (2 * size == references.length) {
      links = Arrays.copyOf(links, Math.max(numbers.length, 4 * size));
      numbers = Arrays.copyOf(numbers, links.length);
      references = Arrays.copyOf(references, 4 * size);
    }
    references[2 * size] = base;
    numbers[2 * size] = offset << OFFSET_SHIFT;
    links[2 * size] = heads[bucket(offset)];
    heads[bucket(offset)] = size;
    return size++;
  }

  void perform(int from, int to) {
    for (int entry = from; entry < to; entry++) {
      Object base = requireNonNull(references[2 * entry]);
      long offset = offsetOf(entry);
      int bytes = kindOf(entry) & SIZE_MASK;
      if (bytes == Memory.REFERENCE) {
        Memory.storeReference(base, offset, reference(entry));
      } else {
        long bits = bits(entry);
        Memory.store(
            base,
            offset,
            bytes,
            isSum(entry) ? plus(Memory.load(base, offset, bytes), bits, kindOf(entry)) : bits);
      }
    }
  }

  static long plus(long bits, long addend, int kind) {
    return switch (kind & ~SUM) {
      case REAL | Double.BYTES ->
          Double.doubleToRawLongBits(
              Double.longBitsToDouble(bits) + Double.longBitsToDouble(addend));
      case REAL | Float.BYTES ->
          Float.floatToRawIntBits(
              Float.intBitsToFloat((int) bits) + Float.intBitsToFloat((int) addend));
      case Integer.BYTES -> (int) (bits + addend);
      default -> bits + addend;
    };
  }

  private long offsetOf(int entry) {
    return numbers[2 * entry] >>> OFFSET_SHIFT;
  }

  private int kindOf(int entry) {
    return (byte) numbers[2 * entry];
  }

  private static int bucket(long offset) {
    return ((int) offset * 0x9E3779B9) >>> (Integer.SIZE - BUCKET_BITS);
  }
}
