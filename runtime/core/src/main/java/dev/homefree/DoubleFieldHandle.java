package dev.homefree;

import dev.homefree.internal.memory.Access;
import dev.homefree.internal.memory.Slot;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** A record, because the JIT trusts a record's fields and so folds the handle to a plain access. */
record DoubleFieldHandle<H>(VarHandle handle, Class<H> holderType, int offset, String name)
    implements TxDoubleField<H>, Slot {
  @Override
  public double get(Tx tx, H holder) {
    Access access = (Access) tx;
    double read = (double) handle.get(holder);
    return access.admitsLoad()
        ? read
        : Double.longBitsToDouble(
            access.loadBits(
                this,
                holder,
                0,
                FieldLayout.addressOf(holder) + offset,
                Double.doubleToRawLongBits(read)));
  }

  @Override
  public void set(Tx tx, H holder, double value) {
    Access access = (Access) tx;
    if (access.admitsStore()) {
      handle.set(holder, value);
    } else {
      access.store(
          this,
          holder,
          0,
          FieldLayout.addressOf(holderType.cast(holder)) + offset,
          Double.doubleToRawLongBits(value),
          null);
    }
  }

  @Override
  public long loadBits(Object base, int index) {
    return Double.doubleToRawLongBits((double) handle.get(base));
  }

  @Override
  public void store(Object base, int index, long bits, @Nullable Object ref) {
    handle.set(base, Double.longBitsToDouble(bits));
  }

  @Override
  public String describe(Object base, int index) {
    return name;
  }
}
