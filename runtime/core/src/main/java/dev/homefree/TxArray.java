package dev.homefree;

import static java.util.Objects.requireNonNull;

import java.util.Map;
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
    return address() + (long) index * elementBytes;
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
