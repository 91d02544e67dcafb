package dev.homefree;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.ArrayRange;
import dev.homefree.internal.base.memory.Slot;
import java.lang.reflect.Array;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** What the tracked arrays share: a name, and addresses that follow the Java array. */
abstract class TxArray extends TxObject {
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
