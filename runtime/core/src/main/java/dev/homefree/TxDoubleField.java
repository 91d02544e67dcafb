package dev.homefree;

import java.lang.invoke.MethodHandles;

/**
 * Tracked access to a plain {@code double} field. See {@link TxRefField} for an example.
 *
 * @param <H> the class that declares the field
 */
public sealed interface TxDoubleField<H> permits DoubleFieldHandle {
  /**
   * Returns a handle, which belongs in a {@code static final} field.
   *
   * @throws IllegalArgumentException unless {@code holder} declares a {@code double} field of that
   *     name, neither static nor final, that {@code lookup} can reach
   */
  static <H> TxDoubleField<H> of(MethodHandles.Lookup lookup, Class<H> holder, String name) {
    ResolvedField field = ResolvedField.of(lookup, holder, name, double.class);
    return new DoubleFieldHandle<>(field.handle(), holder, field.offset(), field.name());
  }

  double get(Tx tx, H holder);

  void set(Tx tx, H holder, double value);
}
