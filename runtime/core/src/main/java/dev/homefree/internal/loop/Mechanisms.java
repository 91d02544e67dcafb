package dev.homefree.internal.loop;

/**
 * The policies that work over any engine.
 *
 * @param subThreads the most checkpoints in an epoch, its start included
 * @param resetEpochs how often the list of violating loads is cleared; zero for never
 */
public record Mechanisms(
    int subThreads, boolean predictsValues, boolean synchronizes, int resetEpochs) {
  boolean listsOffenders() {
    return predictsValues || synchronizes;
  }
}
