package dev.homefree.internal.base.loop;

/**
 * The policies that work over any engine.
 *
 * @param subThreads the most checkpoints in an epoch, its start included; or {@link #BETWEEN_STEPS}
 * @param resetEpochs how often the list of violating loads is cleared; zero for never
 */
public record Mechanisms(
    int subThreads, boolean predictsValues, boolean synchronizes, int resetEpochs) {
  /** Sub-threads for loops of steps, which ask for them, and for no others. */
  public static final int BETWEEN_STEPS = 0;

  private static final int MAX_STEP_CHECKPOINTS = 8;

  int subThreadsFor(Progress run) {
    return subThreads != BETWEEN_STEPS ? subThreads : run.steps > 1 ? MAX_STEP_CHECKPOINTS : 1;
  }

  boolean listsOffenders() {
    return predictsValues || synchronizes;
  }
}
