package dev.homefree;

import java.lang.invoke.MethodHandles;

/**
 * Tracked access to a plain {@code int} field. See {@link TxRefField} for an example.
 *
 * @param <H> the class that declares the field
 */
public abstract class TxIntField<H> {
  TxIntField() {}

  /**
   * Returns a handle, which belongs in a {@code static final} field.
   *
   * @throws IllegalArgumentException unless {@code holder} declares an {@code int} field of that
   *     name, neither static nor final, that {@code lookup} can reach
   */
  @SuppressWarnings("unchecked")
  public static <H> TxIntField<H> of(MethodHandles.Lookup lookup, Class<H> holder, String name) {
    return (TxIntField<H>)
        ResolvedField.of(lookup, holder, name, int.class).specialize(IntFieldTemplate.class);
  }

  public abstract int get(Tx tx, H holder);

  public abstract void set(Tx tx, H holder, int value);
}
