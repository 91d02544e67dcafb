package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** The locations that a tracked attempt has read, and their values. */
@Contended
final class ReadLog {
  private static final int FIRST_CAPACITY = 64;
  private static final int MOST = 1 << 14;
  private static final int SIZE_BITS = 4;
  private static final @Nullable Object[] NONE = {};

  /**
   * For each entry its base and a value. New in each attempt: stores to a young array are cheap.
   */
  private @Nullable Object[] references = NONE;

  /** For each entry its offset with its size, and a value. */
  private long[] numbers = new long[2 * FIRST_CAPACITY];

  private int end;

  /** Returns false if there is no room. */
  @ForceInline
  boolean add(Object base, long offset, int size, long bits) {
    int at = end;
    if (at == references.length && !grow()) {
      return false;
    }
    references[at] = base;
    numbers[at] = offset << SIZE_BITS | size;
    numbers[at + 1] = bits;
    end = at + 2;
    return true;
  }

  @ForceInline
  boolean addReference(Object base, long offset, @Nullable Object value) {
    if (!add(base, offset, Memory.REFERENCE, 0)) {
      return false;
    }
    references[end - 1] = value;
    return true;
  }

  @DontInline
  private boolean grow() {
    if (end == 2 * MOST) {
      return false;
    }
    int length = Math.max(2 * FIRST_CAPACITY, 2 * end);
    if (length > numbers.length) {
      numbers = Arrays.copyOf(numbers, length);
    }
    references = Arrays.copyOf(references, length);
    return true;
  }

  boolean stillHolds() {
    for (int at = 0; at < end; at += 2) {
      Object base = requireNonNull(references[at]);
      long offset = numbers[at] >> SIZE_BITS;
      int size = (int) numbers[at] & ((1 << SIZE_BITS) - 1);
      if (size == Memory.REFERENCE
          ? Memory.loadReference(base, offset) != references[at + 1]
          : Memory.load(base, offset, size) != numbers[at + 1]) {
        return false;
      }
    }
    return true;
  }

  void clear() {
    references = NONE;
    end = 0;
  }
}
