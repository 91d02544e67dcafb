package dev.homefree;

import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * Tracked access to a plain reference field, for data structures that cannot afford a cell object
 * per field.
 *
 * <pre>{@code
 * final class Node extends TxObject {
 *   static final TxRefField<Node, Node> NEXT =
 *       TxRefField.of(MethodHandles.lookup(), Node.class, "next", Node.class);
 *
 *   private Node next;
 * }
 * }</pre>
 *
 * <p>Code that has the object to itself, or holds the lock for real, may use the field directly.
 *
 * @param <H> the class that declares the field
 * @param <V> the type of the field
 */
public abstract class TxRefField<H, V extends @Nullable Object> {
  /** Within the holder's simulated layout. */
  final int offset;

  TxRefField(int offset) {
    this.offset = offset;
  }

  /**
   * Returns a handle, which belongs in a {@code static final} field.
   *
   * @param type the field's declared type, erased
   * @throws IllegalArgumentException unless {@code holder} declares a reference field of that name
   *     and type, neither static nor final, that {@code lookup} can reach
   */
  @SuppressWarnings("unchecked")
  public static <H, V extends @Nullable Object> TxRefField<H, V> of(
      MethodHandles.Lookup lookup, Class<H> holder, String name, Class<? super V> type) {
    if (type.isPrimitive()) {
      throw new IllegalArgumentException(type + " is not a reference type");
    }
    return (TxRefField<H, V>)
        ResolvedField.of(lookup, holder, name, type).specialize(RefFieldTemplate.class);
  }

  public abstract V get(Tx tx, H holder);

  public abstract void set(Tx tx, H holder, V value);

  /**
   * Returns {@code key < pivot ? get(tx, holder) : otherwise.get(tx, holder)}, and tracks only that
   * load. Written out, the two checked loads keep the JIT from using a conditional move, and a
   * search tree then mispredicts a branch on every other level. With a comparator, pass its result
   * and zero.
   */
  public abstract V getIfLess(Tx tx, H holder, long key, long pivot, TxRefField<H, V> otherwise);

  /** Reads the field with no check. */
  abstract V peek(H holder);
}
