package dev.homefree.agent.boot;

import jdk.internal.vm.annotation.ForceInline;

/** Where an instruction last found a primitive array's elements: in its shadow, or in itself. */
public final class ArrayView {
  public static final int SLOTS = 16;

  private static final byte[] ALL_WRITTEN = {ArrayShadow.WRITTEN};

  /** Matches no array, and not null. */
  private Object array = ALL_WRITTEN;

  private Object data = ALL_WRITTEN;
  private byte[] states = ALL_WRITTEN;
  private int blockMask;

  @ForceInline
  boolean allows(Object other, int index, boolean writing) {
    return array == other
        && states[(index >> ArrayShadow.BLOCK_SHIFT) & blockMask]
            >= (writing ? ArrayShadow.WRITTEN : ArrayShadow.READ);
  }

  @ForceInline
  Object data() {
    return data;
  }

  void show(Object original, Object shadow, byte[] blockStates) {
    if (array != original) {
      array = original;
      data = shadow;
      states = blockStates;
      blockMask = blockStates == ALL_WRITTEN ? 0 : -1;
    }
  }

  void showItself(Object fresh) {
    show(fresh, fresh, ALL_WRITTEN);
  }

  void clear() {
    showItself(ALL_WRITTEN);
  }
}
