package dev.homefree.agent.boot;

import java.lang.ref.Reference;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.Objects;
import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Raw access to fields and array elements. A location is a base, an offset and a size; primitives
 * travel sign-extended in a long. Offsets come from resolved fields or checked indices.
 */
public final class Memory {
  /** The size that stands for a reference. */
  public static final int REFERENCE = 0;

  private static final Unsafe UNSAFE = Unsafe.getUnsafe();
  private static final long INTERRUPTED = UNSAFE.objectFieldOffset(Thread.class, "interrupted");
  static final long REFERENT = UNSAFE.objectFieldOffset(Reference.class, "referent");
  private static final int REFERENCE_BYTES = UNSAFE.arrayIndexScale(Object[].class);
  private static final long REFERENCES = firstElement(Object[].class);
  private static final long BYTES = firstElement(byte[].class);
  private static final long SHORTS = firstElement(short[].class);
  private static final long INTS = firstElement(int[].class);
  private static final long LONGS = firstElement(long[].class);

  private Memory() {}

  /** By reflection, since the method's result is an int on some JDKs and a long on others. */
  private static long firstElement(Class<?> array) {
    try {
      Method offset = Unsafe.class.getMethod("arrayBaseOffset", Class.class);
      return ((Number) offset.invoke(UNSAFE, array)).longValue();
    } catch (ReflectiveOperationException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  @ForceInline
  static long checkedOffset(Object array, int index, int size) {
    return offset(Objects.checkIndex(index, Array.getLength(array)), size);
  }

  @ForceInline
  static long offset(int index, int size) {
    return switch (size) {
      case REFERENCE -> REFERENCES + (long) index * REFERENCE_BYTES;
      case Byte.BYTES -> BYTES + index;
      case Short.BYTES -> SHORTS + (long) index * Short.BYTES;
      case Integer.BYTES -> INTS + (long) index * Integer.BYTES;
      default -> LONGS + (long) index * Long.BYTES;
    };
  }

  static int elementSize(Object array) {
    if (array instanceof int[] || array instanceof float[]) {
      return Integer.BYTES;
    } else if (array instanceof long[] || array instanceof double[]) {
      return Long.BYTES;
    } else if (array instanceof byte[] || array instanceof boolean[]) {
      return Byte.BYTES;
    }
    return array instanceof Object[] ? REFERENCE : Short.BYTES;
  }

  /** Throws as {@code aastore} would. */
  @ForceInline
  static void checkStore(Object array, @Nullable Object value) {
    if (value != null && !array.getClass().getComponentType().isInstance(value)) {
      throw new ArrayStoreException();
    }
  }

  /** Returns the value as a load would give it back. */
  @ForceInline
  static long narrow(long bits, int size) {
    int unused = Long.SIZE - Byte.SIZE * size;
    return bits << unused >> unused;
  }

  @ForceInline
  static long load(Object base, long offset, int size) {
    return switch (size) {
      case Byte.BYTES -> UNSAFE.getByte(base, offset);
      case Short.BYTES -> UNSAFE.getShort(base, offset);
      case Integer.BYTES -> UNSAFE.getInt(base, offset);
      default -> UNSAFE.getLong(base, offset);
    };
  }

  @ForceInline
  static long loadVolatile(Object base, long offset, int size) {
    return switch (size) {
      case Byte.BYTES -> UNSAFE.getByteVolatile(base, offset);
      case Short.BYTES -> UNSAFE.getShortVolatile(base, offset);
      case Integer.BYTES -> UNSAFE.getIntVolatile(base, offset);
      default -> UNSAFE.getLongVolatile(base, offset);
    };
  }

  @ForceInline
  static void store(Object base, long offset, int size, long bits) {
    switch (size) {
      case Byte.BYTES -> UNSAFE.putByte(base, offset, (byte) bits);
      case Short.BYTES -> UNSAFE.putShort(base, offset, (short) bits);
      case Integer.BYTES -> UNSAFE.putInt(base, offset, (int) bits);
      default -> UNSAFE.putLong(base, offset, bits);
    }
  }

  @ForceInline
  static @Nullable Object loadReference(Object base, long offset) {
    return UNSAFE.getReference(base, offset);
  }

  @ForceInline
  static @Nullable Object loadReferenceVolatile(Object base, long offset) {
    return UNSAFE.getReferenceVolatile(base, offset);
  }

  @ForceInline
  static void storeReference(Object base, long offset, @Nullable Object value) {
    UNSAFE.putReference(base, offset, value);
  }

  /** Compares the bits of ranges in two arrays of the same primitive type. */
  static boolean areEqual(Object one, int from, Object other, int otherFrom, int count, int size) {
    long at = offset(from, size);
    long end = at + (long) count * size;
    long shift = offset(otherFrom, size) - at;
    long difference = 0;
    for (; at + Long.BYTES <= end; at += Long.BYTES) {
      difference |= UNSAFE.getLongUnaligned(one, at) ^ UNSAFE.getLongUnaligned(other, at + shift);
    }
    for (; at < end; at++) {
      difference |= UNSAFE.getByte(one, at) ^ UNSAFE.getByte(other, at + shift);
    }
    return difference == 0;
  }

  /** Makes an object without running a constructor. */
  @ForceInline
  static Object allocate(Class<?> type) throws InstantiationException {
    return UNSAFE.allocateInstance(type);
  }

  /** A thread's class may override the method that says so. */
  static boolean isInterrupted(Thread thread) {
    return UNSAFE.getBooleanVolatile(thread, INTERRUPTED);
  }

  /** Throws if {@link System#arraycopy} would for any reason but an element's class. */
  static void checkCopy(Object source, int from, Object target, int to, int length) {
    Objects.checkFromIndexSize(from, length, Array.getLength(source));
    Objects.checkFromIndexSize(to, length, Array.getLength(target));
    if (source instanceof Object[]
        ? !(target instanceof Object[])
        : source.getClass() != target.getClass()) {
      throw new ArrayStoreException();
    }
  }
}
