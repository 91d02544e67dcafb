package dev.homefree.bench.workload.micro.collections;

/**
 * A set of integers with no synchronization of its own, and no size counter for every update to
 * collide on.
 *
 * @param <C> what memory is accessed through, such as a {@link dev.homefree.Tx}
 */
public interface IntSet<C> {
  boolean contains(C context, int key);

  /** Returns whether the key was absent. */
  boolean add(C context, int key);

  /** Returns whether the key was present. */
  boolean remove(C context, int key);

  /**
   * Checks the whole structure and returns the number of keys.
   *
   * @throws dev.homefree.bench.VerificationException if an invariant is broken
   */
  int verify(C context);
}
