package dev.homefree;

import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.Unshared;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/** A tracked {@code int[]}. */
public final class TxIntArray extends TxArray {
  private final int[] elements;
  private final Slot slot;

  public TxIntArray(int length) {
    this("TxIntArray", length);
  }

  /** Makes an array of zeros that reports call {@code name}. */
  public TxIntArray(String name, int length) {
    this(name, new int[length], false);
  }

  private TxIntArray(String name, int[] elements, boolean wrapped) {
    super(name, wrapped ? elements : null, elements.length, Integer.BYTES);
    this.elements = elements;
    this.slot = new ElementSlot(name);
  }

  /** Tracks accesses to {@code elements}, without copying it. */
  public static TxIntArray wrap(int[] elements) {
    return wrap("TxIntArray", elements);
  }

  /** Tracks accesses to {@code elements}, without copying it, under a name. */
  public static TxIntArray wrap(String name, int[] elements) {
    return new TxIntArray(name, elements, true);
  }

  public int length() {
    return elements.length;
  }

  public int get(Tx tx, int index) {
    if (Unshared.is(tx)) {
      return elements[index];
    }
    return (int) loadBits(tx, slot, elements, index, elements[index]);
  }

  public void set(Tx tx, int index, int value) {
    if (Unshared.is(tx) || offerBits(tx, slot, elements, index, value)) {
      elements[index] = value;
    }
  }

  /**
   * Gets {@code count} elements, starting at {@code from}, into a private array, starting at {@code
   * at}. A loop logs them as one load.
   */
  public void getRange(Tx tx, int from, int[] into, int at, int count) {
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
  public void setRange(Tx tx, int from, int[] source, int at, int count) {
    if (!storeRange(tx, slot, elements, from, source, at, count)) {
      for (int i = 0; i < count; i++) {
        set(tx, from + i, source[at + i]);
      }
    }
  }

  void reduce(Access access, int index, int operand, IntBinaryOperator operator) {
    if (access.admitsStore()) {
      elements[index] = operator.applyAsInt(elements[index], operand);
    } else {
      access.defer(
          elements,
          addressOf(index),
          tx -> set(tx, index, operator.applyAsInt(get(tx, index), operand)));
    }
  }

  private record ElementSlot(String name) implements Slot {
    @Override
    public long loadBits(Object base, int index) {
      return ((int[]) base)[index];
    }

    @Override
    public void store(Object base, int index, long bits, @Nullable Object ref) {
      ((int[]) base)[index] = (int) bits;
    }

    @Override
    public String describe(Object base, int index) {
      return name + "[" + index + "]";
    }
  }
}
