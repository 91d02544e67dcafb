package dev.homefree;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Slot;
import org.jspecify.annotations.Nullable;

/** A tracked {@code long}. */
public final class TxLong extends TxObject {
  private static final Slot SLOT = new CellSlot();

  private final String name;
  private long value;

  public TxLong(long initial) {
    this("TxLong", initial);
  }

  /** Makes a cell that reports call {@code name}. */
  public TxLong(String name, long initial) {
    this.name = requireNonNull(name, "name");
    this.value = initial;
  }

  public long get(Tx tx) {
    Access access = (Access) tx;
    long read = value;
    return access.admitsLoad() ? read : access.loadBits(SLOT, this, 0, address(), read);
  }

  public void set(Tx tx, long newValue) {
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
      return ((TxLong) base).value;
    }

    @Override
    public void store(Object base, int index, long bits, @Nullable Object ref) {
      ((TxLong) base).value = bits;
    }

    @Override
    public String describe(Object base, int index) {
      return base.toString();
    }
  }
}
