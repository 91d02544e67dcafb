package dev.homefree.stress;

/** Widens a race, which between two adjacent accesses is otherwise a few nanoseconds long. */
final class Race {
  private static final int SPINS = 16;

  private Race() {}

  /** Returns {@code value} after a moment. It orders nothing. */
  static long linger(long value) {
    for (int i = 0; i < SPINS; i++) {
      Thread.onSpinWait();
    }
    return value;
  }
}
