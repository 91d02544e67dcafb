package dev.homefree;

import dev.homefree.internal.base.memory.Access;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.base.memory.Unshared;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A tracked array of references.
 *
 * @param <T> the type of the elements
 */
public final class TxRefArray<T extends @Nullable Object> extends TxArray {
  private final T[] elements;
  private final Slot slot;

  public TxRefArray(int length) {
    this("TxRefArray", length);
  }

  /** Makes an array of nulls that reports call {@code name}. */
  @SuppressWarnings("unchecked") // The Object[] is never handed out.
  public TxRefArray(String name, int length) {
    this(name, (T[]) new Object[length], false);
  }

  private TxRefArray(String name, T[] elements, boolean wrapped) {
    super(name, wrapped ? elements : null, elements.length, Long.BYTES);
    this.elements = elements;
    this.slot = new ElementSlot(name);
  }

  /** Tracks accesses to {@code elements}, without copying it. */
  public static <T extends @Nullable Object> TxRefArray<T> wrap(T[] elements) {
    return wrap("TxRefArray", elements);
  }

  /** Tracks accesses to {@code elements}, without copying it, under a name. */
  public static <T extends @Nullable Object> TxRefArray<T> wrap(String name, T[] elements) {
    return new TxRefArray<>(name, elements, true);
  }

  public int length() {
    return elements.length;
  }

  public T get(Tx tx, int index) {
    if (Unshared.is(tx)) {
      return elements[index];
    }
    Access access = (Access) tx;
    T read = elements[index];
    return access.admitsLoad()
        ? read
        : access.loadRef(slot, elements, index, addressOfLoaded(index), read);
  }

  public void set(Tx tx, int index, T value) {
    if (Unshared.is(tx) || ((Access) tx).admitsStore()) {
      elements[index] = value;
      return;
    }
    long address = addressOf(index);
    if (value != null && !elements.getClass().getComponentType().isInstance(value)) {
      throw new ArrayStoreException(value.getClass().getName());
    }
    ((Access) tx).store(slot, elements, index, address, 0, value);
  }

  void reduce(Access access, int index, T operand, BinaryOperator<T> operator) {
    access.defer(
        elements, addressOf(index), tx -> set(tx, index, operator.apply(get(tx, index), operand)));
  }

  private record ElementSlot(String name) implements Slot {
    @Override
    public boolean holdsReferences() {
      return true;
    }

    @Override
    public @Nullable Object loadRef(Object base, int index) {
      return ((Object[]) base)[index];
    }

    @Override
    public void store(Object base, int index, long bits, @Nullable Object ref) {
      @Nullable Object[] array = (Object[]) base;
      array[index] = ref;
    }

    @Override
    public String describe(Object base, int index) {
      return name + "[" + index + "]";
    }
  }
}
