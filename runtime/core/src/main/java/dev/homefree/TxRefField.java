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
public sealed interface TxRefField<H, V extends @Nullable Object> permits RefFieldHandle {
  /**
   * Returns a handle, which belongs in a {@code static final} field.
   *
   * @param type the field's declared type, erased
   * @throws IllegalArgumentException unless {@code holder} declares a reference field of that name
   *     and type, neither static nor final, that {@code lookup} can reach
   */
  static <H, V extends @Nullable Object> TxRefField<H, V> of(
      MethodHandles.Lookup lookup, Class<H> holder, String name, Class<? super V> type) {
    if (type.isPrimitive()) {
      throw new IllegalArgumentException(type + " is not a reference type");
    }
    ResolvedField field = ResolvedField.of(lookup, holder, name, type);
    return new RefFieldHandle<>(field.handle(), holder, type, field.offset(), field.name());
  }

  V get(Tx tx, H holder);

  void set(Tx tx, H holder, V value);
}
