package dev.homefree.internal.machine.cache;

import dev.homefree.machine.Profile;

/**
 * Which simulated threads share a core. Threads fill the physical cores first, as a scheduler would
 * have them.
 */
final class Hyperthreads {
  private Hyperthreads() {}

  static int firstOnCore(Profile profile, int thread) {
    return Math.min(thread, siblingOf(profile, thread));
  }

  /** The answer may be a thread that does not exist. */
  static int siblingOf(Profile profile, int thread) {
    int cores = profile.physicalCores();
    return thread / cores % 2 == 0 ? thread + cores : thread - cores;
  }
}
