package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What the iterations of a {@link Lookahead} have read from shared memory, in order. */
final class LoadLog {
  static final int NONE = -1;

  /** The site of a load that no instruction of the program's stands for. */
  static final int UNNAMED = 0;

  // Flags beside an entry's size.
  static final int VOLATILE = 16;
  static final int RANGE = 32;

  private static final int SIZE_MASK = 15;
  private static final int SITE_SHIFT = 8;
  private static final int OFFSET_SHIFT = 28;
  private static final int RECENT = 256;
  private static final int FIRST_CAPACITY = 32;

  /**
   * For each entry its offset, site and kind in one word, and then a value. A range has its start
   * and length.
   */
  private long[] numbers = new long[2 * FIRST_CAPACITY];

  /**
   * For each entry its base and a value. New for each share, since stores to a young array are
   * cheap.
   */
  private @Nullable Object[] references = {};

  /** By site, its last entry. Only a hint. */
  private final int[] recent = new int[RECENT];

  private int size;
  private int start;

  int size() {
    return size;
  }

  int ofThisIteration() {
    return size - start;
  }

  void clear() {
    references = new Object[Math.min(numbers.length, 2 * (size + size / 4 + FIRST_CAPACITY))];
    size = 0;
  }

  void begin() {
    start = size;
  }

  void rewind() {
    size = start;
  }

  /**
   * Returns the iteration's entry if the site has just read this same location, as one in a loop
   * may.
   */
  int repeated(Object base, long offset, int site) {
    int entry = recent[site & (RECENT - 1)];
    return entry >= start
            && entry < size
            && numbers[2 * entry] >>> OFFSET_SHIFT == offset
            && references[2 * entry] == base
            && (numbers[2 * entry] & RANGE) == 0
        ? entry
        : NONE;
  }

  long bits(int entry) {
    return numbers[2 * entry + 1];
  }

  @Nullable Object reference(int entry) {
    return references[2 * entry + 1];
  }

  void add(Object base, long offset, int kind, int site, long bits, @Nullable Object value) {
    int at = 2 * size;
    if (at == references.length) {
      grow();
    }
    numbers[at] = offset << OFFSET_SHIFT | (long) site << SITE_SHIFT | kind;
    numbers[at + 1] = bits;
    references[at] = base;
    references[at + 1] = value;
    recent[site & (RECENT - 1)] = size++;
  }

  private void grow() {
    if (numbers.length < 4 * size) {
      numbers = Arrays.copyOf(numbers, 4 * size);
    }
    references = Arrays.copyOf(references, 4 * size);
  }

  /**
   * Repeats those loads, and returns the site of the first that gives another value, or {@link
   * #NONE}.
   */
  int firstStaleSite(int from, int to) {
    for (int at = 2 * from; at < 2 * to; at += 2) {
      long word = numbers[at];
      if (!holds(
          requireNonNull(references[at]),
          word >>> OFFSET_SHIFT,
          (byte) word,
          numbers[at + 1],
          references[at + 1])) {
        return (int) (word >>> SITE_SHIFT) & (LoopCode.MOST_SITES - 1);
      }
    }
    return NONE;
  }

  private static boolean holds(
      Object base, long offset, int kind, long bits, @Nullable Object value) {
    return switch (kind) {
      case Memory.REFERENCE -> Memory.loadReference(base, offset) == value;
      case Memory.REFERENCE | VOLATILE -> Memory.loadReferenceVolatile(base, offset) == value;
      case RANGE ->
          Memory.areEqual(
              base, (int) offset, requireNonNull(value), 0, (int) bits, Memory.elementSize(base));
      default ->
          bits
              == (kind > VOLATILE
                  ? Memory.loadVolatile(base, offset, kind & SIZE_MASK)
                  : Memory.load(base, offset, kind));
    };
  }
}
