package dev.homefree.internal.machine.elision;

import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.cache.Timing;
import dev.homefree.internal.machine.clock.Strand;
import java.util.Collection;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

/** Holds new arrivals back from a base lock, while a thread that cannot queue waits for it. */
final class Gate {
  private final Board board;
  private final FairLock lock = new FairLock();

  Gate(Board board) {
    this.board = board;
  }

  /** Waits behind those who have closed the gate or are about to. */
  @SuppressWarnings("LockNotBeforeTry") // Nothing happens in between.
  void pass() {
    if (lock.isLocked() || lock.hasQueuedThreads()) {
      Strand strand = board.strand();
      if (strand != null) {
        awaitOpen(strand, Strand.NEVER, false);
      }
      lock.lock();
      lock.unlock();
    }
  }

  boolean tryClose(long nanos) throws InterruptedException {
    Strand strand = board.strand();
    if (strand != null) {
      awaitOpen(strand, strand.after(Timing.nanosToCycles(nanos)), true);
    }
    return lock.tryLock(strand == null ? nanos : 0, TimeUnit.NANOSECONDS);
  }

  /** A simulated thread must not sleep in the JDK. */
  private void awaitOpen(Strand strand, long deadline, boolean interruptible) {
    strand.await(
        () -> !lock.isLocked(),
        deadline,
        interruptible,
        "a thread with a time-out to get the lock");
  }

  void open() {
    lock.unlock();
    board.signal();
  }

  Collection<Thread> queuedThreads() {
    return lock.getQueuedThreads();
  }

  private static final class FairLock extends ReentrantLock {
    FairLock() {
      super(true);
    }

    @Override
    public Collection<Thread> getQueuedThreads() {
      return super.getQueuedThreads();
    }
  }
}
