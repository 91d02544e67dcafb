package dev.homefree.internal.machine;

import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The threads that sleep until a line changes.
 *
 * <p>A sleeper enrols, then reads the line under its directory entry's lock. A writer holds that
 * lock for its store and looks here afterwards. Whichever has the lock second sees what the other
 * did, so no wake-up is lost.
 */
final class ParkingLot {
  private static final int BUCKETS = 64;

  private final List<Queue<Sleeper>> buckets =
      Stream.<Queue<Sleeper>>generate(ConcurrentLinkedQueue::new).limit(BUCKETS).toList();

  /** Enrols the calling thread. {@code worthWaking} is evaluated by writers, on their threads. */
  Sleeper enrol(int line, @Nullable Object blocker, BooleanSupplier worthWaking) {
    Sleeper sleeper = new Sleeper(line, blocker, worthWaking);
    bucketOf(line).add(sleeper);
    return sleeper;
  }

  void withdraw(Sleeper sleeper) {
    bucketOf(sleeper.line).remove(sleeper);
  }

  void wakeAll(int line) {
    wake(line, true);
  }

  /** Spares sleepers that await another value, or each ticket would wake every waiter. */
  void wakeSatisfied(int line) {
    wake(line, false);
  }

  List<Thread> threadsWaitingFor(Object blocker) {
    return buckets.stream()
        .flatMap(Queue::stream)
        .filter(sleeper -> sleeper.blocker == blocker)
        .map(sleeper -> sleeper.thread)
        .distinct()
        .toList();
  }

  private void wake(int line, boolean regardless) {
    Queue<Sleeper> bucket = bucketOf(line);
    if (bucket.isEmpty()) {
      return;
    }
    for (Iterator<Sleeper> sleepers = bucket.iterator(); sleepers.hasNext(); ) {
      Sleeper sleeper = sleepers.next();
      if (sleeper.line == line && (regardless || sleeper.worthWaking.getAsBoolean())) {
        sleepers.remove();
        LockSupport.unpark(sleeper.thread);
      }
    }
  }

  private Queue<Sleeper> bucketOf(int line) {
    return buckets.get(line % BUCKETS);
  }

  static final class Sleeper {
    private final Thread thread = Thread.currentThread();
    private final int line;
    private final @Nullable Object blocker;
    private final BooleanSupplier worthWaking;

    private Sleeper(int line, @Nullable Object blocker, BooleanSupplier worthWaking) {
      this.line = line;
      this.blocker = blocker;
      this.worthWaking = worthWaking;
    }
  }
}
