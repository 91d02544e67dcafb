package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.memory.VersionWord;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;

/**
 * Where threads nap after a collision, so that the running thread keeps its cache lines and need
 * not pay to wake anyone. They take turns at it; a crowd waking on timers would undo the gain.
 */
final class Bed {
  /** Queuing this long counts as the nap. The wait would otherwise grow with the crowd. */
  static final long MAX_QUEUING_NANOS = 50_000_000;

  private static final long DOZE_NANOS = 250_000;
  private static final int MAX_DOZES = 3;

  private final Lock turn = new ReentrantLock();

  /** Sleeps for a moment, and on while the word keeps moving, unless naps are no longer wanted. */
  void nap(VersionWord word, BooleanSupplier wanted) {
    long queuedNanos = turn.tryLock() ? 0 : queue();
    try {
      if (queuedNanos < MAX_QUEUING_NANOS) {
        doze(word, wanted);
      }
    } finally {
      turn.unlock();
    }
  }

  /** Takes the turn, and returns how long that took. */
  private long queue() {
    long arrived = System.nanoTime();
    turn.lock();
    return System.nanoTime() - arrived;
  }

  private void doze(VersionWord word, BooleanSupplier wanted) {
    long before = word.version() - 1;
    for (int dozes = 0;
        dozes < MAX_DOZES && wanted.getAsBoolean() && word.version() != before;
        dozes++) {
      before = word.version();
      LockSupport.parkNanos(this, DOZE_NANOS);
    }
  }
}
