package dev.homefree;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Slot;
import org.jspecify.annotations.Nullable;

/**
 * A tracked reference. Only the reference is tracked, not the object's own fields.
 *
 * @param <T> the type of the value
 */
public final class TxRef<T extends @Nullable Object> extends TxObject {
  private static final Slot SLOT = new CellSlot();

  private final String name;
  private T value;

  public TxRef(T initial) {
    this("TxRef", initial);
  }

  /** Makes a cell that reports call {@code name}. */
  public TxRef(String name, T initial) {
    this.name = requireNonNull(name, "name");
    this.value = initial;
  }

  public T get(Tx tx) {
    Access access = (Access) tx;
    T read = value;
    return access.admitsLoad() ? read : access.loadRef(SLOT, this, 0, address(), read);
  }

  public void set(Tx tx, T newValue) {
    Access access = (Access) tx;
    if (access.admitsStore()) {
      value = newValue;
    } else {
      access.store(SLOT, this, 0, address(), 0, newValue);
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
    public boolean holdsReferences() {
      return true;
    }

    @Override
    public @Nullable Object loadRef(Object base, int index) {
      return ((TxRef<?>) base).value;
    }

    @Override
    @SuppressWarnings({"unchecked", "NullAway"}) // The value came from this cell's set.
    public void store(Object base, int index, long bits, @Nullable Object ref) {
      ((TxRef<@Nullable Object>) base).value = ref;
    }

    @Override
    public String describe(Object base, int index) {
      return base.toString();
    }
  }
}
