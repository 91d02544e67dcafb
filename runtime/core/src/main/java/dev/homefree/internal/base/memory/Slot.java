package dev.homefree.internal.base.memory;

import org.jspecify.annotations.Nullable;

/**
 * Plain access to one kind of location, for engines that must load it again or store to it later. A
 * location is a base object and an index. It holds either a primitive, carried as bits, or a
 * reference, and its slot overrides the load for that kind.
 */
public interface Slot {
  default boolean holdsReferences() {
    return false;
  }

  default long loadBits(Object base, int index) {
    throw new AssertionError("not a primitive location");
  }

  default @Nullable Object loadRef(Object base, int index) {
    throw new AssertionError("not a reference location");
  }

  void store(Object base, int index, long bits, @Nullable Object ref);

  /** The user's name for the location, for reports. */
  String describe(Object base, int index);
}
