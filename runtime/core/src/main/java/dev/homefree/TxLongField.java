package dev.homefree;

import java.lang.invoke.MethodHandles;

/**
 * Tracked access to a plain {@code long} field. See {@link TxRefField} for an example.
 *
 * @param <H> the class that declares the field
 */
public sealed interface TxLongField<H> permits LongFieldHandle {
  /**
   * Returns a handle, which belongs in a {@code static final} field.
   *
   * @throws IllegalArgumentException unless {@code holder} declares a {@code long} field of that
   *     name, neither static nor final, that {@code lookup} can reach
   */
  static <H> TxLongField<H> of(MethodHandles.Lookup lookup, Class<H> holder, String name) {
    ResolvedField field = ResolvedField.of(lookup, holder, name, long.class);
    return new LongFieldHandle<>(field.handle(), holder, field.offset(), field.name());
  }

  long get(Tx tx, H holder);

  void set(Tx tx, H holder, long value);
}
