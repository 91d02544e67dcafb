package dev.homefree;

import java.lang.invoke.MethodHandles;

/**
 * Tracked access to a plain {@code long} field. See {@link TxRefField} for an example.
 *
 * @param <H> the class that declares the field
 */
public abstract class TxLongField<H> {
  TxLongField() {}

  /**
   * Returns a handle, which belongs in a {@code static final} field.
   *
   * @throws IllegalArgumentException unless {@code holder} declares a {@code long} field of that
   *     name, neither static nor final, that {@code lookup} can reach
   */
  @SuppressWarnings("unchecked")
  public static <H> TxLongField<H> of(MethodHandles.Lookup lookup, Class<H> holder, String name) {
    return (TxLongField<H>)
        ResolvedField.of(lookup, holder, name, long.class).specialize(LongFieldTemplate.class);
  }

  public abstract long get(Tx tx, H holder);

  public abstract void set(Tx tx, H holder, long value);
}
