package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** The locations that a tracked attempt has read, and their values. */
@Contended
final class ReadLog {
  private static final int FIRST_CAPACITY = 64;
  private static final int MOST = 1 << 16;
  private static final int USUAL_MOST = 1 << 10;
  private static final int SIZE_BITS = 4;
  private static final @Nullable Object[] NONE = {};

  /** Stores to a young array are cheap, so it is replaced before it can grow old. */
  private static final int USES_OF_AN_ARRAY = 32;

  /** For each entry its base and a value. */
  private @Nullable Object[] references = NONE;

  /** For each entry its offset with its size, and a value. */
  private long[] numbers = new long[2 * FIRST_CAPACITY];

  private int end;

  private int uses;

  @ForceInline
  boolean hasRoom() {
    return end < references.length;
  }

  /** Returns false if it cannot. */
  boolean makeRoom() {
    if (hasRoom()) {
      return true;
    } else if (end == 2 * MOST) {
      return false;
    }
    int length = end == 0 ? Math.min(numbers.length, USUAL_MOST) : 2 * end;
    if (length > numbers.length) {
      numbers = Arrays.copyOf(numbers, length);
    }
    references = Arrays.copyOf(references, length);
    return true;
  }

  @ForceInline
  void add(Object base, long offset, int size, long bits) {
    int at = end;
    references[at] = base;
    numbers[at] = offset << SIZE_BITS | size;
    numbers[at + 1] = bits;
    end = at + 2;
  }

  @ForceInline
  void addReference(Object base, long offset, @Nullable Object value) {
    int at = end;
    @Nullable Object[] log = references;
    log[at] = base;
    log[at + 1] = value;
    numbers[at] = offset << SIZE_BITS | Memory.REFERENCE;
    end = at + 2;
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
    if (++uses % USES_OF_AN_ARRAY == 0 || end > USUAL_MOST) {
      references = NONE;
    } else {
      Arrays.fill(references, 0, end, null);
    }
    end = 0;
  }
}
