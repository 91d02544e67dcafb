package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import jdk.internal.vm.annotation.Contended;
import org.jspecify.annotations.Nullable;

/**
 * An attempt's view of a primitive array, logged by blocks of elements. A block is copied when it
 * is first touched, and from then on is used as plain memory.
 */
@Contended
final class ArrayShadow {
  static final int BLOCK_SHIFT = 4;
  private static final int BLOCK = 1 << BLOCK_SHIFT;

  private static final byte UNTOUCHED = 0;
  static final byte READ = 1;
  static final byte WRITTEN = 2;

  private final int size;
  private final int length;

  /** The touched blocks as the attempt sees them. */
  private final Object current;

  /** The written blocks as they were found. */
  private final Object found;

  private final byte[] states;
  private final int[] touched;
  private int touchedCount;
  private boolean written;
  private @Nullable Object array;

  ArrayShadow(Object like, int size) {
    this.size = size;
    length = Array.getLength(like);
    current = Array.newInstance(like.getClass().getComponentType(), length);
    found = Array.newInstance(like.getClass().getComponentType(), length);
    states = new byte[(length + BLOCK - 1) >> BLOCK_SHIFT];
    touched = new int[states.length];
  }

  static long bytesFor(int length, int size) {
    return 2L * length * size + length / 3;
  }

  long bytes() {
    return bytesFor(length, size);
  }

  boolean fits(Object other) {
    return other.getClass() == current.getClass() && Array.getLength(other) == length;
  }

  void attach(Object original) {
    array = original;
  }

  boolean shadows(Object other) {
    return array == other;
  }

  void showIn(ArrayView view) {
    view.show(requireNonNull(array), current, states);
  }

  /** Returns the array in which to use the range. */
  Object forRange(int from, int count, boolean writing) {
    byte wanted = writing ? WRITTEN : READ;
    int last = count == 0 ? -1 : (from + count - 1) >> BLOCK_SHIFT;
    for (int block = from >> BLOCK_SHIFT; block <= last; block++) {
      if (states[block] < wanted) {
        touch(block, wanted);
      }
    }
    return current;
  }

  private void touch(int block, byte state) {
    int from = block << BLOCK_SHIFT;
    int count = Math.min(BLOCK, length - from);
    if (states[block] == UNTOUCHED) {
      System.arraycopy(requireNonNull(array), from, current, from, count);
      touched[touchedCount++] = block;
    }
    if (state == WRITTEN) {
      System.arraycopy(current, from, found, from, count);
      written = true;
    }
    states[block] = state;
  }

  boolean isWritten() {
    return written;
  }

  boolean stillHolds() {
    Object original = requireNonNull(array);
    for (int i = 0; i < touchedCount; i++) {
      Object expected = states[touched[i]] == WRITTEN ? found : current;
      int from = touched[i] << BLOCK_SHIFT;
      if (!Memory.areEqual(original, from, expected, from, Math.min(BLOCK, length - from), size)) {
        return false;
      }
    }
    return true;
  }

  /** Stores only what has changed: the rest of a block may belong to threads that hold no lock. */
  void writeBack() {
    Object original = requireNonNull(array);
    for (int i = 0; written && i < touchedCount; i++) {
      int from = touched[i] << BLOCK_SHIFT;
      int to = states[touched[i]] == WRITTEN ? Math.min(from + BLOCK, length) : from;
      for (int index = from; index < to; index++) {
        long offset = Memory.offset(index, size);
        long bits = Memory.load(current, offset, size);
        if (bits != Memory.load(found, offset, size)) {
          Memory.store(original, offset, size, bits);
        }
      }
    }
  }

  void detach() {
    while (touchedCount > 0) {
      states[touched[--touchedCount]] = UNTOUCHED;
    }
    written = false;
    array = null;
  }
}
