package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * How a copy makes objects. A constructor's copy is an ordinary method, which is run afterwards.
 */
public final class Making {
  private Making() {}

  /** Makes an object whose fields are all final. */
  @ForceInline
  public static Object immutable(Object type, Attempt attempt) throws InstantiationException {
    return Memory.allocate((Class<?>) type);
  }

  @ForceInline
  public static Object mutable(Object type, Attempt attempt) throws InstantiationException {
    Object object = Memory.allocate((Class<?>) type);
    made(object, attempt);
    if (attempt.buffer != null) {
      attempt.buffer.shadeAll();
    }
    return object;
  }

  /** Stands for {@link Array#newInstance}. */
  public static Object array(Object component, int length, Attempt attempt) {
    // A length from an inconsistent view could use up the heap.
    attempt.poll();
    if (attempt.iteration != null) {
      Looped.beforeArray(length, component == byte.class ? Byte.BYTES : Long.BYTES, attempt);
    }
    Object array = Array.newInstance((Class<?>) component, attempt.failed ? 0 : length);
    made(array, attempt);
    return array;
  }

  @ForceInline
  public static void made(Object object, Attempt attempt) {
    if (attempt.iteration != null) {
      attempt.iteration.made(object, attempt);
      return;
    }
    attempt.involve();
    // A forgotten array would be written through the buffer, yet read directly by String's code.
    if (!attempt.fresh.add(object) && attempt.buffer != null) {
      attempt.refuse("writes, and makes many objects");
    }
  }

  /** Stores a final field, in a constructor's copy. */
  @ForceInline
  public static void store(
      Object base, long bits, long offset, int size, String reason, Attempt attempt) {
    Memory.store(requireNonNull(base), offset, size, bits);
  }

  @ForceInline
  public static void storeReference(
      Object base, @Nullable Object value, long offset, String reason, Attempt attempt) {
    Memory.storeReference(requireNonNull(base), offset, value);
  }

  /** Stands for the unchecked store with which newer JDKs put digits into a builder. */
  public static void putByte(Object base, long offset, int value, Attempt attempt) {
    if (base instanceof byte[] array
        && (attempt.iteration != null
            ? Looped.isOwn(array, attempt)
            : attempt.fresh.contains(array))) {
      array[Math.toIntExact(offset - Memory.offset(0, Byte.BYTES))] = (byte) value;
    } else {
      attempt.refuse("writes through Unsafe");
    }
  }

  /** The bootstrap method of each call in a copy. The copy's class data holds the call sites. */
  public static CallSite link(MethodHandles.Lookup copy, String name, MethodType type, int index)
      throws IllegalAccessException {
    return MethodHandles.classDataAt(copy, "_", CallSite.class, index);
  }
}
