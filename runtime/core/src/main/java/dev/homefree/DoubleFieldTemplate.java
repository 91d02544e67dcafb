package dev.homefree;

import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Slot;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** Copied once per field by {@link ResolvedField#specialize}. */
final class DoubleFieldTemplate<H> extends TxDoubleField<H> implements Slot {
  private static final ResolvedField FIELD = ResolvedField.ofCopy(MethodHandles.lookup());
  private static final VarHandle HANDLE = FIELD.handle();

  @Override
  public double get(Tx tx, H holder) {
    Access access = (Access) tx;
    double read = (double) HANDLE.get(holder);
    return access.admitsLoad()
        ? read
        : Double.longBitsToDouble(
            access.loadBits(
                this, holder, 0, FIELD.addressIn(holder), Double.doubleToRawLongBits(read)));
  }

  @Override
  public void set(Tx tx, H holder, double value) {
    Access access = (Access) tx;
    if (access.admitsStore()) {
      HANDLE.set(holder, value);
    } else {
      access.store(
          this, holder, 0, FIELD.addressIn(holder), Double.doubleToRawLongBits(value), null);
    }
  }

  @Override
  public long loadBits(Object base, int index) {
    return Double.doubleToRawLongBits((double) HANDLE.get(base));
  }

  @Override
  public void store(Object base, int index, long bits, @Nullable Object ref) {
    HANDLE.set(base, Double.longBitsToDouble(bits));
  }

  @Override
  public String describe(Object base, int index) {
    return FIELD.name();
  }
}
