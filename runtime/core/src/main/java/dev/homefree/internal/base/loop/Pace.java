package dev.homefree.internal.base.loop;

/**
 * Decides whether a loop speculates, and in what size of epoch. It belongs to the token's holder.
 */
interface Pace {
  /** How a batch of iterations came to commit. */
  enum Outcome {
    HOMEFREE,
    SPECULATED,
    SQUASHED
  }

  static Pace sequential() {
    return new Fixed(false, Integer.MAX_VALUE);
  }

  static Pace fixed(int epochSize) {
    return new Fixed(true, epochSize);
  }

  boolean isParallel();

  /** Returns how many of the remaining iterations to put in the next epoch or sequential batch. */
  long batch(long remaining);

  /** Returns whether a sequential iteration has been timed at a few nanoseconds. */
  default boolean hasBriefIterations() {
    return false;
  }

  /** Called before a stretch of either kind. */
  default void resume() {}

  /** Called after it, once the helpers have left. */
  default void pause() {}

  /** Notes a committed batch, and returns whether the stretch should go on. */
  default boolean record(long iterations, Outcome outcome) {
    return true;
  }

  /** Notes that iterations hand each other values. */
  default void sawForwarding() {}

  record Fixed(boolean isParallel, int size) implements Pace {
    @Override
    public long batch(long remaining) {
      return Math.min(size, remaining);
    }
  }
}
