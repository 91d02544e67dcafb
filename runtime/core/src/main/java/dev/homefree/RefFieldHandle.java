package dev.homefree;

import dev.homefree.internal.memory.Access;
import dev.homefree.internal.memory.Slot;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** A record, because the JIT trusts a record's fields and so folds the handle to a plain access. */
record RefFieldHandle<H, V extends @Nullable Object>(
    VarHandle handle, Class<H> holderType, Class<?> valueType, int offset, String name)
    implements TxRefField<H, V>, Slot {
  @Override
  @SuppressWarnings("unchecked") // The factory checked the field's type.
  public V get(Tx tx, H holder) {
    Access access = (Access) tx;
    V read = (V) handle.get(holder);
    return access.admitsLoad()
        ? read
        : access.loadRef(this, holder, 0, FieldLayout.addressOf(holder) + offset, read);
  }

  @Override
  public void set(Tx tx, H holder, V value) {
    Access access = (Access) tx;
    if (access.admitsStore()) {
      handle.set(holder, value);
    } else {
      // The casts fail now, where the handle's would fail in the middle of a commit.
      long address = FieldLayout.addressOf(holderType.cast(holder)) + offset;
      access.store(this, holder, 0, address, 0, valueType.cast(value));
    }
  }

  @Override
  public @Nullable Object loadRef(Object base, int index) {
    return handle.get(base);
  }

  @Override
  public void store(Object base, int index, long bits, @Nullable Object ref) {
    handle.set(base, ref);
  }

  @Override
  public String describe(Object base, int index) {
    return name;
  }
}
