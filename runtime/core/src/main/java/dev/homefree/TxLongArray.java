package dev.homefree;

import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.Unshared;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;

/** A tracked {@code long[]}. */
public final class TxLongArray extends TxArray {
  private final long[] elements;
  private final Slot slot;

  public TxLongArray(int length) {
    this("TxLongArray", length);
  }

  /** Makes an array of zeros that reports call {@code name}. */
  public TxLongArray(String name, int length) {
    this(name, new long[length], false);
  }

  private TxLongArray(String name, long[] elements, boolean wrapped) {
    super(name, wrapped ? elements : null, elements.length, Long.BYTES);
    this.elements = elements;
    this.slot = new ElementSlot(name);
  }

  /** Tracks accesses to {@code elements}, without copying it. */
  public static TxLongArray wrap(long[] elements) {
    return wrap("TxLongArray", elements);
  }

  /** Tracks accesses to {@code elements}, without copying it, under a name. */
  public static TxLongArray wrap(String name, long[] elements) {
    return new TxLongArray(name, elements, true);
  }

  public int length() {
    return elements.length;
  }

  public long get(Tx tx, int index) {
    if (Unshared.is(tx)) {
      return elements[index];
    }
    return loadBits(tx, slot, elements, index, elements[index]);
  }

  public void set(Tx tx, int index, long value) {
    if (Unshared.is(tx) || offerBits(tx, slot, elements, index, value)) {
      elements[index] = value;
    }
  }

  /**
   * Gets {@code count} elements, starting at {@code from}, into a private array, starting at {@code
   * at}. A loop logs them as one load.
   */
  public void getRange(Tx tx, int from, long[] into, int at, int count) {
    if (!loadRange(tx, slot, elements, from, into, at, count)) {
      for (int i = 0; i < count; i++) {
        into[at + i] = get(tx, from + i);
      }
    }
  }

  /**
   * Sets {@code count} elements, starting at {@code from}, to those of a private array, starting at
   * {@code at}. A loop buffers them as one store.
   */
  public void setRange(Tx tx, int from, long[] source, int at, int count) {
    if (!storeRange(tx, slot, elements, from, source, at, count)) {
      for (int i = 0; i < count; i++) {
        set(tx, from + i, source[at + i]);
      }
    }
  }

  void reduce(Access access, int index, long operand, LongBinaryOperator operator) {
    if (access.admitsStore()) {
      elements[index] = operator.applyAsLong(elements[index], operand);
    } else {
      access.defer(
          elements,
          addressOf(index),
          tx -> set(tx, index, operator.applyAsLong(get(tx, index), operand)));
    }
  }

  private record ElementSlot(String name) implements Slot {
    @Override
    public long loadBits(Object base, int index) {
      return ((long[]) base)[index];
    }

    @Override
    public void store(Object base, int index, long bits, @Nullable Object ref) {
      ((long[]) base)[index] = bits;
    }

    @Override
    public String describe(Object base, int index) {
      return name + "[" + index + "]";
    }
  }
}
