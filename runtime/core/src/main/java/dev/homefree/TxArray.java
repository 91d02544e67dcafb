package dev.homefree;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.ArrayRange;
import dev.homefree.internal.base.memory.OutOfLine;
import dev.homefree.internal.base.memory.Slot;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** What the tracked arrays share: a name, and addresses that follow the Java array. */
abstract class TxArray extends TxObject {
  // An epoch's accesses are calls, so that the JIT keeps a loop's body small enough to inline into
  // its sequential driver. Not final: see OutOfLine.
  private static MethodHandle epochLoader = outOfLine("confirmBits", long.class);
  private static MethodHandle epochStorer = outOfLine("admitBits", boolean.class);

  /**
   * Two wrappers of one Java array must agree on its address, or they would miss each other's
   * conflicts. Guarded by itself; arrays hash by identity.
   */
  private static final Map<Object, Integer> WRAPPED_WORDS = new WeakHashMap<>();

  private final String name;
  private final @Nullable Object wrapped;
  private final int length;
  private final int elementBytes;

  TxArray(String name, @Nullable Object wrapped, int length, int elementBytes) {
    this.name = requireNonNull(name, "name");
    this.wrapped = wrapped;
    this.length = length;
    this.elementBytes = elementBytes;
  }

  /** Checks the index as the array would: a buffered store must not fail at commit. */
  final long addressOf(int index) {
    if (index < 0 || index >= length) {
      throw new ArrayIndexOutOfBoundsException(
          "Index " + index + " out of bounds for length " + length);
    }
    return addressOfLoaded(index);
  }

  /** For an element that has just been read, and so needs no check. */
  final long addressOfLoaded(int index) {
    return address() + (long) index * elementBytes;
  }

  /** Returns a primitive element's value, given the one that the caller has just read. */
  final long loadBits(Tx tx, Slot slot, Object elements, int index, long justRead) {
    Access access = (Access) tx;
    if (!access.wantsOutOfLine()) {
      return confirmBits(access, slot, elements, index, justRead);
    }
    try {
      return (long) epochLoader.invokeExact(this, access, slot, elements, index, justRead);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  /**
   * Returns true if the caller is to write a primitive element itself, or else tracks the store.
   */
  final boolean offerBits(Tx tx, Slot slot, Object elements, int index, long bits) {
    Access access = (Access) tx;
    if (!access.wantsOutOfLine()) {
      return admitBits(access, slot, elements, index, bits);
    }
    try {
      return (boolean) epochStorer.invokeExact(this, access, slot, elements, index, bits);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
  }

  private long confirmBits(Access access, Slot slot, Object elements, int index, long justRead) {
    return access.admitsLoad()
        ? justRead
        : access.loadBits(slot, elements, index, addressOfLoaded(index), justRead);
  }

  private boolean admitBits(Access access, Slot slot, Object elements, int index, long bits) {
    if (access.admitsStore()) {
      return true;
    }
    access.store(slot, elements, index, addressOf(index), bits, null);
    return false;
  }

  private static MethodHandle outOfLine(String name, Class<?> result) {
    return OutOfLine.method(
        MethodHandles.lookup(),
        TxArray.class,
        name,
        MethodType.methodType(
            result, Access.class, Slot.class, Object.class, int.class, long.class));
  }

  /**
   * Returns whether it has copied the range in one step. If not, it is for the caller to load each
   * element.
   */
  final boolean loadRange(
      Tx tx, Slot slot, Object elements, int from, Object into, int at, int count) {
    Access access = (Access) tx;
    checkRanges(elements, from, into, at, count);
    if (access.confirmsInBulk()) {
      System.arraycopy(elements, from, into, at, count);
      return access.admitsLoad();
    }
    return count > 0
        && access.loadRange(
            new ArrayRange(slot, elements, from, count, addressOf(from), elementBytes), into, at);
  }

  /** The same for stores. */
  final boolean storeRange(
      Tx tx, Slot slot, Object elements, int from, Object source, int at, int count) {
    Access access = (Access) tx;
    checkRanges(elements, from, source, at, count);
    if (access.admitsStore()) {
      System.arraycopy(source, at, elements, from, count);
      return true;
    }
    return count > 0
        && access.storeRange(
            new ArrayRange(slot, elements, from, count, addressOf(from), elementBytes), source, at);
  }

  private void checkRanges(Object elements, int from, Object other, int at, int count) {
    Objects.checkFromIndexSize(from, count, length);
    Objects.checkFromIndexSize(at, count, Array.getLength(other));
    if (other == elements) {
      throw new IllegalArgumentException(
          "a range of " + name + " needs a private array to be copied to or from");
    }
  }

  @Override
  final long simulatedBytes() {
    return (long) Math.max(1, length) * elementBytes;
  }

  @Override
  final int reserveWord() {
    if (wrapped == null) {
      return super.reserveWord();
    }
    synchronized (WRAPPED_WORDS) {
      return WRAPPED_WORDS.computeIfAbsent(wrapped, array -> super.reserveWord());
    }
  }

  @Override
  final boolean placeAt(int placed) {
    if (wrapped != null) {
      throw new IllegalArgumentException("the wrapped array " + name + " cannot be placed");
    }
    return super.placeAt(placed);
  }
}
