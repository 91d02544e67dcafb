package dev.homefree.internal.machine.cache;

/**
 * Hears of the writes that take a line at once: ordinary stores, and those of eager transactions.
 */
public interface WriteObserver {
  /** Called after the line has been taken from its sharers, with no lock held. */
  void written(int line);
}
