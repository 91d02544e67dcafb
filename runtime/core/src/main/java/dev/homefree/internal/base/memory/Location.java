package dev.homefree.internal.base.memory;

import org.jspecify.annotations.Nullable;

/** A tracked location. Two wrappers of one array give equal locations. */
public record Location(Slot slot, Object base, int index) {
  public boolean is(Slot otherSlot, Object otherBase, int otherIndex) {
    return base == otherBase
        && index == otherIndex
        && (slot == otherSlot || base.getClass().isArray());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Location that && is(that.slot, that.base, that.index);
  }

  @Override
  public int hashCode() {
    return 31 * System.identityHashCode(base) + index;
  }

  /** Returns whether memory holds this value, of which only the part for its kind counts. */
  public boolean holds(long bits, @Nullable Object ref) {
    return slot.holdsReferences()
        ? slot.loadRef(base, index) == ref
        : slot.loadBits(base, index) == bits;
  }

  @Override
  public String toString() {
    return slot.describe(base, index);
  }
}
