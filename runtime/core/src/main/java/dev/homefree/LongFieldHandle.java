package dev.homefree;

import dev.homefree.internal.memory.Access;
import dev.homefree.internal.memory.Slot;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** A record, because the JIT trusts a record's fields and so folds the handle to a plain access. */
record LongFieldHandle<H>(VarHandle handle, Class<H> holderType, int offset, String name)
    implements TxLongField<H>, Slot {
  @Override
  public long get(Tx tx, H holder) {
    Access access = (Access) tx;
    long read = (long) handle.get(holder);
    return access.admitsLoad()
        ? read
        : access.loadBits(this, holder, 0, FieldLayout.addressOf(holder) + offset, read);
  }

  @Override
  public void set(Tx tx, H holder, long value) {
    Access access = (Access) tx;
    if (access.admitsStore()) {
      handle.set(holder, value);
    } else {
      access.store(
          this, holder, 0, FieldLayout.addressOf(holderType.cast(holder)) + offset, value, null);
    }
  }

  @Override
  public long loadBits(Object base, int index) {
    return (long) handle.get(base);
  }

  @Override
  public void store(Object base, int index, long bits, @Nullable Object ref) {
    handle.set(base, bits);
  }

  @Override
  public String describe(Object base, int index) {
    return name;
  }
}
