package dev.homefree.collection;

import java.util.Comparator;

/**
 * The order of {@link Comparable} things, for collections whose type does not promise that they
 * are.
 */
final class NaturalOrder {
  private NaturalOrder() {}

  @SuppressWarnings(
      "unchecked") // It throws ClassCastException on use, as java.util's collections do.
  static <T> Comparator<T> of() {
    return (Comparator<T>) Comparator.naturalOrder();
  }
}
