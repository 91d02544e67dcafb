package dev.homefree.internal.machine.cache;

import dev.homefree.AbortCause;
import dev.homefree.Tx;
import dev.homefree.TxLong;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * How a processor waits for memory to change: it spins for a while, then gives up its core and
 * sleeps.
 */
public final class Waiting {
  /**
   * About one time slice, so that a holder who has lost its processor does not put the next in line
   * to sleep. The scheduler tends to wake a thread on its waker's processor, and the two then take
   * turns for milliseconds, which hides the very contention that a machine is there to show.
   */
  private static final long PATIENCE_NANOS = 4_000_000;

  private static final int FIRST_CHECK = 64;
  private static final int SPINS_PER_CHECK = 1024;

  private final Processor processor;
  private Blocker blocker = new Blocker();

  Waiting(Processor processor) {
    this.processor = processor;
  }

  /** Says what later waits are for. */
  public void onBehalfOf(Blocker value) {
    if (blocker != value) {
      blocker = value;
    }
  }

  /** Waits for as long as it takes. An interrupt is kept for later. */
  void await(BooleanSupplier condition) {
    await(condition, null);
  }

  /** Waits in the same way, and sleeps through stores of other values. */
  void await(Tx tx, TxLong cell, long value) {
    await(() -> cell.get(tx) == value, new ParkingLot.Goal(cell, value));
  }

  private void await(BooleanSupplier condition, ParkingLot.@Nullable Goal goal) {
    Stopwatch stopwatch = processor.instruments.stopwatch;
    if (stopwatch != null) {
      stopwatch.await(condition, Long.MAX_VALUE, false, blocker);
      return;
    }
    if (spin(condition, Long.MAX_VALUE)) {
      return;
    }
    boolean interrupted = false;
    while (!sleepOnce(condition, goal, Long.MAX_VALUE)) {
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns false if time ran out or the thread is interrupted, whose status stays set. */
  public boolean awaitFor(BooleanSupplier condition, long nanos) {
    Stopwatch stopwatch = processor.instruments.stopwatch;
    if (stopwatch != null) {
      return stopwatch.await(condition, nanos, true, blocker);
    }
    long start = System.nanoTime();
    boolean holds = spin(condition, nanos);
    while (!holds) {
      long left = nanos - (System.nanoTime() - start);
      if (left <= 0 || Thread.currentThread().isInterrupted()) {
        return false;
      }
      holds = sleepOnce(condition, null, left);
    }
    return true;
  }

  private boolean spin(BooleanSupplier condition, long nanos) {
    long start = 0;
    for (int spins = 1; !condition.getAsBoolean(); spins++) {
      if (processor.inTransaction()) {
        throw processor.abort(AbortCause.LOCK_BUSY);
      }
      if (spins % SPINS_PER_CHECK != FIRST_CHECK) {
        Thread.onSpinWait();
        continue;
      }
      start = spins == FIRST_CHECK ? System.nanoTime() : start;
      // With others asleep ahead of it, a thread's turn is far off and its processor is wanted.
      if (!blocker.asleep.isEmpty()
          || System.nanoTime() - start >= Math.min(nanos, PATIENCE_NANOS)) {
        return false;
      }
    }
    return true;
  }

  /** Tests the condition, enrolling for each line that it reads, and sleeps if it is false. */
  private boolean sleepOnce(BooleanSupplier condition, ParkingLot.@Nullable Goal goal, long nanos) {
    ParkingLot lot = processor.board.parkingLot;
    List<ParkingLot.Sleeper> enrolments = new ArrayList<>();
    boolean met = false;
    processor.lease().giveBack();
    processor.memory.uncached.watcher = line -> enrolments.add(lot.enrol(line, goal, blocker));
    try {
      met = condition.getAsBoolean();
      // The test may have parked, to back off from a busy line, and used up a waker's permit.
      if (!met && blocker.asleep.containsAll(enrolments)) {
        park(nanos);
      }
      return met;
    } finally {
      processor.memory.uncached.watcher = null;
      for (ParkingLot.Sleeper enrolment : enrolments) {
        lot.withdraw(enrolment, met);
      }
      processor.lease().tryHold();
    }
  }

  private void park(long nanos) {
    if (nanos == Long.MAX_VALUE) {
      LockSupport.park(blocker);
    } else {
      LockSupport.parkNanos(blocker, nanos);
    }
  }
}
