package dev.homefree.internal.base.loop;

import dev.homefree.Epoch;

/** One iteration of any kind of loop. */
public interface Body {
  void run(Epoch epoch, long index);

  /**
   * The scheduler takes each step for an iteration, but cancels and divides a loop only between
   * whole ones.
   */
  default int stepsPerIteration() {
    return 1;
  }
}
