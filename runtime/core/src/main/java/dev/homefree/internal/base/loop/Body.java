package dev.homefree.internal.base.loop;

import dev.homefree.Epoch;

/** One iteration of any kind of loop. */
public interface Body {
  void run(Epoch epoch, long index);

  /** Runs the iteration {@code from}, and later ones for as long as the handle advances. */
  default void runAlone(SoloEpoch epoch, long from, long end) {
    long index = from;
    do {
      run(epoch, index++);
    } while (epoch.advance(index, end));
  }

  /**
   * The scheduler takes each step for an iteration, but cancels and divides a loop only between
   * whole ones.
   */
  default int stepsPerIteration() {
    return 1;
  }
}
