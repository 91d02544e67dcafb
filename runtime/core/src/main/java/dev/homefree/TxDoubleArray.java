package dev.homefree;

import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.Unshared;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/** A tracked {@code double[]}. */
public final class TxDoubleArray extends TxArray {
  private final double[] elements;
  private final Slot slot;

  public TxDoubleArray(int length) {
    this("TxDoubleArray", length);
  }

  /** Makes an array of zeros that reports call {@code name}. */
  public TxDoubleArray(String name, int length) {
    this(name, new double[length], false);
  }

  private TxDoubleArray(String name, double[] elements, boolean wrapped) {
    super(name, wrapped ? elements : null, elements.length, Double.BYTES);
    this.elements = elements;
    this.slot = new ElementSlot(name);
  }

  /** Tracks accesses to {@code elements}, without copying it. */
  public static TxDoubleArray wrap(double[] elements) {
    return wrap("TxDoubleArray", elements);
  }

  /** Tracks accesses to {@code elements}, without copying it, under a name. */
  public static TxDoubleArray wrap(String name, double[] elements) {
    return new TxDoubleArray(name, elements, true);
  }

  public int length() {
    return elements.length;
  }

  public double get(Tx tx, int index) {
    if (Unshared.is(tx)) {
      return elements[index];
    }
    return Double.longBitsToDouble(
        loadBits(tx, slot, elements, index, Double.doubleToRawLongBits(elements[index])));
  }

  public void set(Tx tx, int index, double value) {
    if (Unshared.is(tx)
        || offerBits(tx, slot, elements, index, Double.doubleToRawLongBits(value))) {
      elements[index] = value;
    }
  }

  /**
   * Gets {@code count} elements, starting at {@code from}, into a private array, starting at {@code
   * at}. A loop logs them as one load.
   */
  public void getRange(Tx tx, int from, double[] into, int at, int count) {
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
  public void setRange(Tx tx, int from, double[] source, int at, int count) {
    if (!storeRange(tx, slot, elements, from, source, at, count)) {
      for (int i = 0; i < count; i++) {
        set(tx, from + i, source[at + i]);
      }
    }
  }

  void reduce(Access access, int index, double operand, DoubleBinaryOperator operator) {
    if (access.admitsStore()) {
      elements[index] = operator.applyAsDouble(elements[index], operand);
    } else {
      access.defer(
          elements,
          addressOf(index),
          tx -> set(tx, index, operator.applyAsDouble(get(tx, index), operand)));
    }
  }

  private record ElementSlot(String name) implements Slot {
    @Override
    public long loadBits(Object base, int index) {
      return Double.doubleToRawLongBits(((double[]) base)[index]);
    }

    @Override
    public void store(Object base, int index, long bits, @Nullable Object ref) {
      ((double[]) base)[index] = Double.longBitsToDouble(bits);
    }

    @Override
    public String describe(Object base, int index) {
      return name + "[" + index + "]";
    }
  }
}
