package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The accesses of a loop body's copy, which go through the attempt's {@link Iteration}. {@link
 * Tracked} has stores of the same names.
 */
public final class Looped {
  /** Beside the size of a sum, says that it is of floats or doubles. */
  public static final int REAL = StoreLog.REAL;

  private Looped() {}

  @ForceInline
  static Iteration of(Attempt attempt) {
    return requireNonNull(attempt.iteration);
  }

  @ForceInline
  public static long load(Object base, long offset, int size, int site, Attempt attempt) {
    return of(attempt).own.isRecent(requireNonNull(base))
        ? Memory.load(base, offset, size)
        : loadAtLength(base, offset, size, site, attempt);
  }

  @DontInline
  private static long loadAtLength(Object base, long offset, int size, int site, Attempt attempt) {
    return of(attempt).load(base, offset, size, site, attempt);
  }

  @ForceInline
  public static @Nullable Object loadReference(
      Object base, long offset, int site, Attempt attempt) {
    return of(attempt).own.isRecent(requireNonNull(base))
        ? Memory.loadReference(base, offset)
        : loadReferenceAtLength(base, offset, site, attempt);
  }

  @DontInline
  private static @Nullable Object loadReferenceAtLength(
      Object base, long offset, int site, Attempt attempt) {
    return of(attempt).loadReference(base, offset, site, attempt);
  }

  @ForceInline
  public static long loadElement(Object array, int index, int size, int site, Attempt attempt) {
    return load(array, Memory.checkedOffset(array, index, size), size, site, attempt);
  }

  @ForceInline
  public static @Nullable Object loadReferenceElement(
      Object array, int index, int site, Attempt attempt) {
    return loadReference(
        array, Memory.checkedOffset(array, index, Memory.REFERENCE), site, attempt);
  }

  @DontInline
  public static long loadVolatile(Object base, long offset, int size, int site, Attempt attempt) {
    return of(attempt).loadVolatile(requireNonNull(base), offset, size, site, attempt);
  }

  @DontInline
  public static @Nullable Object loadReferenceVolatile(
      Object base, long offset, int site, Attempt attempt) {
    return of(attempt).loadReferenceVolatile(requireNonNull(base), offset, site, attempt);
  }

  @ForceInline
  public static void store(
      Object base, long bits, long offset, int size, String reason, Attempt attempt) {
    if (of(attempt).own.isRecent(requireNonNull(base))) {
      Memory.store(base, offset, size, bits);
    } else {
      storeAtLength(base, offset, size, bits, attempt);
    }
  }

  @DontInline
  private static void storeAtLength(
      Object base, long offset, int size, long bits, Attempt attempt) {
    of(attempt).store(base, offset, size, bits, attempt);
  }

  @DontInline
  public static void storeReference(
      Object base, @Nullable Object value, long offset, String reason, Attempt attempt) {
    of(attempt).storeReference(requireNonNull(base), offset, value, attempt);
  }

  @ForceInline
  public static void storeElement(
      Object array, int index, long bits, int size, String reason, Attempt attempt) {
    store(array, bits, Memory.checkedOffset(array, index, size), size, reason, attempt);
  }

  @DontInline
  public static void storeReferenceElement(
      Object array, int index, @Nullable Object value, String reason, Attempt attempt) {
    Memory.checkStore(array, value);
    storeReference(
        array, value, Memory.checkedOffset(array, index, Memory.REFERENCE), reason, attempt);
  }

  /**
   * Stands for the load of {@code x += e}. For the iteration's own object it returns {@code x}. For
   * a shared one it reads nothing, and returns a stamp that tells whether {@code e} changes {@code
   * x}.
   */
  @ForceInline
  public static long beginSum(Object base, long offset, int size, Attempt attempt) {
    Iteration iteration = of(attempt);
    return iteration.own.isRecent(requireNonNull(base)) || isOwn(base, attempt)
        ? Memory.load(base, offset, size)
        : iteration.stores.stamp();
  }

  /** Stands for the addition and the store. */
  @ForceInline
  public static void endSum(
      Object base, long begun, long addend, long offset, int kind, Attempt attempt) {
    if (of(attempt).own.isRecent(base) || isOwn(base, attempt)) {
      Memory.store(base, offset, kind & ~REAL, StoreLog.plus(begun, addend, kind));
    } else {
      addAtLength(base, offset, kind, addend, (int) begun, attempt);
    }
  }

  @DontInline
  private static void addAtLength(
      Object base, long offset, int kind, long addend, int stamp, Attempt attempt) {
    of(attempt).add(base, offset, kind, addend, stamp, attempt);
  }

  @ForceInline
  public static long beginElementSum(Object array, int index, int size, Attempt attempt) {
    return beginSum(array, Memory.checkedOffset(array, index, size), size, attempt);
  }

  @ForceInline
  public static void endElementSum(
      Object array, int index, long begun, long addend, int kind, Attempt attempt) {
    endSum(array, begun, addend, Memory.checkedOffset(array, index, kind & ~REAL), kind, attempt);
  }

  @DontInline
  public static boolean isOwn(@Nullable Object object, Attempt attempt) {
    return object != null && of(attempt).own.contains(object);
  }

  /** Stands for anything that other threads could notice, if they could reach the object. */
  public static void requireOwn(Object object, String otherwise, Attempt attempt) {
    if (!isOwn(object, attempt)) {
      attempt.refuse(otherwise);
    }
  }

  /** Any exception leaves the iteration to the original code, which throws the right one. */
  public static void arraycopy(
      Object source, int from, Object target, int to, int length, Attempt attempt) {
    Memory.checkCopy(source, from, target, to, length);
    int size = Memory.elementSize(source);
    if (isOwn(target, attempt)) {
      if (isOwn(source, attempt)) {
        System.arraycopy(source, from, target, to, length);
        return;
      }
      Object copy =
          size == Memory.REFERENCE ? null : of(attempt).copyOfRange(source, from, length, attempt);
      if (copy != null) {
        System.arraycopy(copy, 0, target, to, length);
        return;
      }
    }
    boolean backwards = source == target && from < to;
    for (int n = 0; n < length && !attempt.failed; n++) {
      int i = backwards ? length - 1 - n : n;
      if (size == Memory.REFERENCE) {
        storeReferenceElement(
            target,
            to + i,
            loadReferenceElement(source, from + i, LoadLog.UNNAMED, attempt),
            "",
            attempt);
      } else {
        storeElement(
            target,
            to + i,
            loadElement(source, from + i, size, LoadLog.UNNAMED, attempt),
            size,
            "",
            attempt);
      }
    }
  }

  public static Object cloneArray(Object array, Attempt attempt) {
    int length = Array.getLength(array);
    Object clone = Making.array(array.getClass().getComponentType(), length, attempt);
    arraycopy(array, 0, clone, 0, attempt.failed ? 0 : length, attempt);
    return clone;
  }

  /** Precedes the making of an array of so many elements, of that many bytes each. */
  public static void beforeArray(int length, int size, Attempt attempt) {
    of(attempt).allocate((long) Math.max(0, length) * size, attempt);
  }

  public static void beforeMatrix(int rows, int columns, Attempt attempt) {
    of(attempt)
        .allocate(
            Math.min(Integer.MAX_VALUE, (long) Math.max(0, rows) * (Math.max(0, columns) + 2L))
                * Long.BYTES,
            attempt);
  }

  public static void madeMatrix(Object matrix, Attempt attempt) {
    for (Object row : (Object[]) matrix) {
      of(attempt).made(row, attempt);
    }
    of(attempt).made(matrix, attempt);
  }

  /** Follows a call of the JDK's own code that returned a string, or a new array. */
  public static void returned(@Nullable Object result, Attempt attempt) {
    if (result instanceof String text) {
      // A stale value could have one doubled again and again.
      of(attempt).allocate(text.length(), attempt);
    } else if (result != null) {
      beforeArray(Array.getLength(result), Character.BYTES, attempt);
      of(attempt).made(result, attempt);
    }
  }
}
