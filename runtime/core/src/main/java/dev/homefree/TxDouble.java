package dev.homefree;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Slot;
import org.jspecify.annotations.Nullable;

/** A tracked {@code double}. */
public final class TxDouble extends TxObject {
  private static final Slot SLOT = new CellSlot();

  private final String name;
  private double value;

  public TxDouble(double initial) {
    this("TxDouble", initial);
  }

  /** Makes a cell that reports call {@code name}. */
  public TxDouble(String name, double initial) {
    this.name = requireNonNull(name, "name");
    this.value = initial;
  }

  public double get(Tx tx) {
    Access access = (Access) tx;
    double read = value;
    return access.admitsLoad()
        ? read
        : Double.longBitsToDouble(
            access.loadBits(SLOT, this, 0, address(), Double.doubleToRawLongBits(read)));
  }

  public void set(Tx tx, double newValue) {
    Access access = (Access) tx;
    if (access.admitsStore()) {
      value = newValue;
    } else {
      access.store(SLOT, this, 0, address(), Double.doubleToRawLongBits(newValue), null);
    }
  }

  /** Returns the cell's name. Its value can be read only through a {@link Tx}. */
  @Override
  public String toString() {
    return name;
  }

  @Override
  long simulatedBytes() {
    return Long.BYTES;
  }

  private static final class CellSlot implements Slot {
    @Override
    public long loadBits(Object base, int index) {
      return Double.doubleToRawLongBits(((TxDouble) base).value);
    }

    @Override
    public void store(Object base, int index, long bits, @Nullable Object ref) {
      ((TxDouble) base).value = Double.longBitsToDouble(bits);
    }

    @Override
    public String describe(Object base, int index) {
      return base.toString();
    }
  }
}
