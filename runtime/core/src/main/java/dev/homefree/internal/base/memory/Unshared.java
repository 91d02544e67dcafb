package dev.homefree.internal.base.memory;

/**
 * A handle on memory that no other thread is using. It is told by its class, which the JIT knows
 * cannot change, so a loop of accesses through one compiles as if they were plain.
 */
public abstract class Unshared extends Access {
  protected Unshared() {}
}
