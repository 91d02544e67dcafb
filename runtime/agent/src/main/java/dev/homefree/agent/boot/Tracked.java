package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import java.util.Objects;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The accesses of a tracked copy, which go through the attempt's {@link Buffer}. Only those in
 * loops are inlined: with all of them, the JIT took a second over each of TreeMap's methods.
 */
public final class Tracked {
  private Tracked() {}

  @DontInline
  public static long load(Object base, long offset, int size, Attempt attempt) {
    return loadInLoop(base, offset, size, attempt);
  }

  @ForceInline
  public static long loadInLoop(Object base, long offset, int size, Attempt attempt) {
    Buffer buffer = buffer(attempt);
    return buffer.isPlain(offset)
        ? buffer.loadPlainly(requireNonNull(base), offset, size)
        : loadAtLength(base, offset, size, attempt);
  }

  @DontInline
  private static long loadAtLength(Object base, long offset, int size, Attempt attempt) {
    return attempt.fresh.contains(requireNonNull(base))
        ? Memory.load(base, offset, size)
        : buffer(attempt).load(base, offset, size, attempt);
  }

  @DontInline
  public static @Nullable Object loadReference(Object base, long offset, Attempt attempt) {
    return loadReferenceInLoop(base, offset, attempt);
  }

  @ForceInline
  public static @Nullable Object loadReferenceInLoop(Object base, long offset, Attempt attempt) {
    Buffer buffer = buffer(attempt);
    return buffer.isPlain(offset)
        ? buffer.loadReferencePlainly(requireNonNull(base), offset)
        : loadReferenceAtLength(base, offset, attempt);
  }

  @DontInline
  private static @Nullable Object loadReferenceAtLength(Object base, long offset, Attempt attempt) {
    return attempt.fresh.contains(requireNonNull(base))
        ? Memory.loadReference(base, offset)
        : buffer(attempt).loadReference(base, offset, attempt);
  }

  /**
   * Returns an array in which to load or store a primitive element directly, or else null.
   *
   * @param slot which {@link ArrayView} the instruction uses
   */
  @ForceInline
  public static @Nullable Object view(
      Object array, int index, boolean writing, int slot, Attempt attempt) {
    ArrayView view = buffer(attempt).views[slot];
    return view.allows(array, index, writing)
        ? view.data()
        : look(array, index, writing, view, attempt);
  }

  @DontInline
  private static @Nullable Object look(
      Object array, int index, boolean writing, ArrayView view, Attempt attempt) {
    Objects.checkIndex(index, Array.getLength(array));
    if (attempt.fresh.contains(array)) {
      view.showItself(array);
      return array;
    }
    ArrayShadow shadow = buffer(attempt).shadowOf(array, Memory.elementSize(array));
    if (shadow == null) {
      return null;
    }
    shadow.showIn(view);
    return shadow.forRange(index, 1, writing);
  }

  /** For an array that has no {@link #view}. */
  @DontInline
  public static long loadElement(Object array, int index, int size, Attempt attempt) {
    return buffer(attempt).load(array, Memory.checkedOffset(array, index, size), size, attempt);
  }

  @DontInline
  public static @Nullable Object loadReferenceElement(Object array, int index, Attempt attempt) {
    return loadReferenceAtLength(
        array, Memory.checkedOffset(array, index, Memory.REFERENCE), attempt);
  }

  @DontInline
  public static void store(
      Object base, long bits, long offset, int size, String reason, Attempt attempt) {
    if (attempt.fresh.contains(requireNonNull(base))) {
      Memory.store(base, offset, size, bits);
    } else {
      buffer(attempt).store(base, offset, size, Memory.narrow(bits, size), null, attempt);
    }
  }

  @DontInline
  public static void storeReference(
      Object base, @Nullable Object value, long offset, String reason, Attempt attempt) {
    if (attempt.fresh.contains(requireNonNull(base))) {
      Memory.storeReference(base, offset, value);
    } else {
      buffer(attempt).store(base, offset, Memory.REFERENCE, 0, value, attempt);
    }
  }

  /** Stands for {@code base.field += delta}, where the sum is not otherwise used. */
  @DontInline
  public static void add(Object base, long delta, long offset, int size, Attempt attempt) {
    if (attempt.fresh.contains(requireNonNull(base))) {
      Memory.store(base, offset, size, Memory.load(base, offset, size) + delta);
    } else {
      buffer(attempt).add(base, offset, size, delta, attempt);
    }
  }

  /** For an array that has no {@link #view}. */
  @DontInline
  public static void storeElement(
      Object array, int index, long bits, int size, String reason, Attempt attempt) {
    buffer(attempt)
        .store(
            array,
            Memory.checkedOffset(array, index, size),
            size,
            Memory.narrow(bits, size),
            null,
            attempt);
  }

  @DontInline
  public static void storeReferenceElement(
      Object array, int index, @Nullable Object value, String reason, Attempt attempt) {
    Memory.checkStore(array, value);
    long offset = Memory.checkedOffset(array, index, Memory.REFERENCE);
    storeReference(array, value, offset, reason, attempt);
  }

  /** Any exception sends the section to the original code, which throws the right one. */
  public static void arraycopy(
      Object source, int from, Object target, int to, int length, Attempt attempt) {
    Memory.checkCopy(source, from, target, to, length);
    int size = Memory.elementSize(source);
    Object readable = range(source, from, length, size, false, attempt);
    Object writable = range(target, to, length, size, true, attempt);
    if (readable != null && writable != null) {
      System.arraycopy(readable, from, writable, to, length);
      return;
    }
    boolean backwards = source == target && from < to;
    for (int n = 0; n < length && !attempt.failed; n++) {
      int i = backwards ? length - 1 - n : n;
      if (size == Memory.REFERENCE) {
        storeReferenceElement(
            target, to + i, loadReferenceElement(source, from + i, attempt), "", attempt);
      } else {
        long bits =
            readable != null
                ? Memory.load(readable, Memory.offset(from + i, size), size)
                : loadElement(source, from + i, size, attempt);
        if (writable != null) {
          Memory.store(writable, Memory.offset(to + i, size), size, bits);
        } else {
          storeElement(target, to + i, bits, size, "", attempt);
        }
      }
    }
  }

  public static Object cloneArray(Object array, Attempt attempt) {
    int length = Array.getLength(array);
    Object clone = Making.array(array.getClass().getComponentType(), length, attempt);
    arraycopy(array, 0, clone, 0, length, attempt);
    return clone;
  }

  /** Returns an array in which the attempt may use the range directly, if there is one. */
  private static @Nullable Object range(
      Object array, int from, int length, int size, boolean writing, Attempt attempt) {
    if (attempt.fresh.contains(array)) {
      return array;
    }
    ArrayShadow shadow = size == Memory.REFERENCE ? null : buffer(attempt).shadowOf(array, size);
    return shadow == null ? null : shadow.forRange(from, length, writing);
  }

  @ForceInline
  private static Buffer buffer(Attempt attempt) {
    return requireNonNull(attempt.buffer);
  }
}
