package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The accesses of a polling copy that are not plain loads. A store to shared memory fails the
 * attempt, unless the value is there already. {@link Tracked} has methods of the same names.
 */
public final class Polled {
  private Polled() {}

  /** A load of a final field, or a plain one, that the copy has no right to name. */
  @ForceInline
  public static long load(Object base, long offset, int size, Attempt attempt) {
    return Memory.load(requireNonNull(base), offset, size);
  }

  @ForceInline
  public static @Nullable Object loadReference(Object base, long offset, Attempt attempt) {
    return Memory.loadReference(requireNonNull(base), offset);
  }

  @ForceInline
  public static void store(
      Object base, long bits, long offset, int size, String reason, Attempt attempt) {
    if (attempt.fresh.contains(requireNonNull(base))) {
      Memory.store(base, offset, size, bits);
    } else if (Memory.load(base, offset, size) != Memory.narrow(bits, size)) {
      attempt.fail(Outcome.WROTE, reason);
    }
  }

  @ForceInline
  public static void storeReference(
      Object base, @Nullable Object value, long offset, String reason, Attempt attempt) {
    if (attempt.fresh.contains(requireNonNull(base))) {
      Memory.storeReference(base, offset, value);
    } else if (Memory.loadReference(base, offset) != value) {
      attempt.fail(Outcome.WROTE, reason);
    }
  }

  @ForceInline
  public static void storeElement(
      Object array, int index, long bits, int size, String reason, Attempt attempt) {
    store(array, bits, Memory.checkedOffset(array, index, size), size, reason, attempt);
  }

  @ForceInline
  public static void storeReferenceElement(
      Object array, int index, @Nullable Object value, String reason, Attempt attempt) {
    Memory.checkStore(array, value);
    long offset = Memory.checkedOffset(array, index, Memory.REFERENCE);
    storeReference(array, value, offset, reason, attempt);
  }

  public static void arraycopy(
      Object source, int from, Object target, int to, int length, Attempt attempt) {
    if (length == 0 || attempt.fresh.contains(target)) {
      System.arraycopy(source, from, target, to, length);
    } else {
      attempt.fail(Outcome.WROTE, "writes an array, in System.arraycopy");
    }
  }

  public static Object cloneArray(Object array, Attempt attempt) {
    int length = Array.getLength(array);
    Object clone = Making.array(array.getClass().getComponentType(), length, attempt);
    arraycopy(array, 0, clone, 0, length, attempt);
    return clone;
  }
}
