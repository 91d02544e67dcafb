package dev.homefree.trials;

import org.jspecify.annotations.Nullable;

/** One shared object, and an operation that several threads run on it. */
public interface Load {
  /**
   * Runs the operation, and throws if its result is wrong.
   *
   * @param turn counts the thread's calls
   * @return a number that depends on the result, but not on the other threads
   */
  long run(int thread, int turn) throws Exception;

  /** Checks what the threads have left, once they have stopped. */
  default void audit() throws Exception {}

  static long expect(@Nullable Object found, Object wanted) {
    if (!wanted.equals(found)) {
      throw new AssertionError("found " + found + " in place of " + wanted);
    }
    return 1;
  }
}
