package dev.homefree.stress.woven;

/** Two numbers that are equal whenever their monitor is free. */
final class Pair {
  private static final int SPINS = 16;

  private int first;
  private int second;

  /** Re-enters halfway, since a holder from before the lock was hot is first seen there. */
  synchronized void increment() {
    first++;
    for (int i = 0; i < SPINS; i++) {
      Thread.onSpinWait();
    }
    second += difference();
  }

  synchronized int difference() {
    return first - second;
  }
}
