package dev.homefree;

import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Slot;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** Copied once per field by {@link ResolvedField#specialize}. */
final class IntFieldTemplate<H> extends TxIntField<H> implements Slot {
  private static final ResolvedField FIELD = ResolvedField.ofCopy(MethodHandles.lookup());
  private static final VarHandle HANDLE = FIELD.handle();

  @Override
  public int get(Tx tx, H holder) {
    Access access = (Access) tx;
    int read = (int) HANDLE.get(holder);
    return access.admitsLoad()
        ? read
        : (int) access.loadBits(this, holder, 0, FIELD.addressIn(holder), read);
  }

  @Override
  public void set(Tx tx, H holder, int value) {
    Access access = (Access) tx;
    if (access.admitsStore()) {
      HANDLE.set(holder, value);
    } else {
      access.store(this, holder, 0, FIELD.addressIn(holder), value, null);
    }
  }

  @Override
  public long loadBits(Object base, int index) {
    return (int) HANDLE.get(base);
  }

  @Override
  public void store(Object base, int index, long bits, @Nullable Object ref) {
    HANDLE.set(base, (int) bits);
  }

  @Override
  public String describe(Object base, int index) {
    return FIELD.name();
  }
}
