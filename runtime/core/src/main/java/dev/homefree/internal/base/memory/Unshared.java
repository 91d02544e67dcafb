package dev.homefree.internal.base.memory;

import dev.homefree.Tx;

/**
 * A handle on memory that no other thread is using. It is told by its class, which the JIT knows
 * cannot change, so a loop of accesses through one compiles as if they were plain.
 */
public abstract class Unshared extends Access {
  protected Unshared() {}

  /**
   * Returns whether the handle is one, and refuses its misuse. Ask before casting the handle: the
   * JIT then moves the test out of a body's inner loop even where it does not inline that body.
   */
  public static boolean is(Tx tx) {
    if (tx instanceof Unshared unshared) {
      unshared.checkUsable();
      return true;
    }
    return false;
  }
}
