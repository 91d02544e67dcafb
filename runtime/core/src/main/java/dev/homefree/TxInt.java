package dev.homefree;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Slot;
import org.jspecify.annotations.Nullable;

/** A tracked {@code int}. */
public final class TxInt extends TxObject {
  private static final Slot SLOT = new CellSlot();

  private final String name;
  private int value;

  public TxInt(int initial) {
    this("TxInt", initial);
  }

  /** Makes a cell that reports call {@code name}. */
  public TxInt(String name, int initial) {
    this.name = requireNonNull(name, "name");
    this.value = initial;
  }

  public int get(Tx tx) {
    Access access = (Access) tx;
    int read = value;
    return access.admitsLoad() ? read : (int) access.loadBits(SLOT, this, 0, address(), read);
  }

  public void set(Tx tx, int newValue) {
    Access access = (Access) tx;
    if (access.admitsStore()) {
      value = newValue;
    } else {
      access.store(SLOT, this, 0, address(), newValue, null);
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
      return ((TxInt) base).value;
    }

    @Override
    public void store(Object base, int index, long bits, @Nullable Object ref) {
      ((TxInt) base).value = (int) bits;
    }

    @Override
    public String describe(Object base, int index) {
      return base.toString();
    }
  }
}
