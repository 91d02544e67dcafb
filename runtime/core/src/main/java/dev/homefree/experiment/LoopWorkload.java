package dev.homefree.experiment;

import dev.homefree.Tx;
import java.util.function.LongConsumer;

/**
 * A loop for {@code homefree run} to speculate on. Each run gets a new instance, from the
 * constructor that takes no arguments, and is checked against another that has run sequentially.
 */
public interface LoopWorkload {
  /** Builds the data, and returns how many iterations there are. */
  int setUp(Options options);

  /**
   * Runs one iteration, perhaps more than once.
   *
   * @param compute charges so many cycles of computation, on a simulated clock
   */
  void iterate(Tx tx, int index, LongConsumer compute);

  /** Returns everything that the loop writes. */
  long[] state();
}
