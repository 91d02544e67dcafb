package dev.homefree;

import java.lang.invoke.MethodHandles;

/**
 * Tracked access to a plain {@code double} field. See {@link TxRefField} for an example.
 *
 * @param <H> the class that declares the field
 */
public abstract class TxDoubleField<H> {
  TxDoubleField() {}

  /**
   * Returns a handle, which belongs in a {@code static final} field.
   *
   * @throws IllegalArgumentException unless {@code holder} declares a {@code double} field of that
   *     name, neither static nor final, that {@code lookup} can reach
   */
  @SuppressWarnings("unchecked")
  public static <H> TxDoubleField<H> of(MethodHandles.Lookup lookup, Class<H> holder, String name) {
    return (TxDoubleField<H>)
        ResolvedField.of(lookup, holder, name, double.class).specialize(DoubleFieldTemplate.class);
  }

  public abstract double get(Tx tx, H holder);

  public abstract void set(Tx tx, H holder, double value);
}
