package dev.homefree;

import java.lang.invoke.MethodHandles;

/**
 * Tracked access to a plain {@code int} field. See {@link TxRefField} for an example.
 *
 * @param <H> the class that declares the field
 */
public sealed interface TxIntField<H> permits IntFieldHandle {
  /**
   * Returns a handle, which belongs in a {@code static final} field.
   *
   * @throws IllegalArgumentException unless {@code holder} declares an {@code int} field of that
   *     name, neither static nor final, that {@code lookup} can reach
   */
  static <H> TxIntField<H> of(MethodHandles.Lookup lookup, Class<H> holder, String name) {
    ResolvedField field = ResolvedField.of(lookup, holder, name, int.class);
    return new IntFieldHandle<>(field.handle(), holder, field.offset(), field.name());
  }

  int get(Tx tx, H holder);

  void set(Tx tx, H holder, int value);
}
