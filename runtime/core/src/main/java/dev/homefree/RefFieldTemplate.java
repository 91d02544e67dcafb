package dev.homefree;

import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Slot;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** Copied once per field by {@link ResolvedField#specialize}. */
@SuppressWarnings("unchecked") // The factory checked the field's type.
final class RefFieldTemplate<H, V extends @Nullable Object> extends TxRefField<H, V>
    implements Slot {
  private static final ResolvedField FIELD = ResolvedField.ofCopy(MethodHandles.lookup());
  private static final VarHandle HANDLE = FIELD.handle();

  RefFieldTemplate() {
    super(FIELD.offset());
  }

  @Override
  public V get(Tx tx, H holder) {
    Access access = (Access) tx;
    V read = (V) HANDLE.get(holder);
    return access.admitsLoad()
        ? read
        : access.loadRef(this, holder, 0, FIELD.addressIn(holder), read);
  }

  @Override
  public V getIfLess(Tx tx, H holder, long key, long pivot, TxRefField<H, V> otherwise) {
    Access access = (Access) tx;
    V mine = (V) HANDLE.get(holder);
    V theirs = otherwise.peek(holder);
    V read = key < pivot ? mine : theirs;
    if (access.admitsLoad()) {
      return read;
    }
    int chosenOffset =
        otherwise.offset ^ ((FIELD.offset() ^ otherwise.offset) & lessMask(key, pivot));
    long address = FieldLayout.addressOf(holder) + chosenOffset;
    return access.confirmsAtOnce(address)
        ? read
        : access.loadRef(key < pivot ? this : (Slot) otherwise, holder, 0, address, read);
  }

  /** All ones if {@code a < b}. A second comparison would turn the first into a branch. */
  private static int lessMask(long a, long b) {
    long difference = a - b;
    return (int) ((difference ^ ((a ^ b) & (difference ^ a))) >> 63);
  }

  @Override
  public void set(Tx tx, H holder, V value) {
    Access access = (Access) tx;
    if (access.admitsStore()) {
      HANDLE.set(holder, value);
    } else {
      // The cast fails now, where the handle's would fail in the middle of a commit.
      access.store(this, holder, 0, FIELD.addressIn(holder), 0, FIELD.type().cast(value));
    }
  }

  @Override
  V peek(H holder) {
    return (V) HANDLE.get(holder);
  }

  @Override
  public boolean holdsReferences() {
    return true;
  }

  @Override
  public @Nullable Object loadRef(Object base, int index) {
    return HANDLE.get(base);
  }

  @Override
  public void store(Object base, int index, long bits, @Nullable Object ref) {
    HANDLE.set(base, ref);
  }

  @Override
  public String describe(Object base, int index) {
    return FIELD.name();
  }
}
