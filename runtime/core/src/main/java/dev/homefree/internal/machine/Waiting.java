package dev.homefree.internal.machine;

import dev.homefree.AbortCause;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * How a processor waits for memory to change: it spins briefly, then gives up its core and sleeps.
 */
public final class Waiting {
  static final BooleanSupplier ALWAYS = () -> true;

  /** A few microseconds: enough for a running holder to finish a short section. */
  private static final int SPINS = 200;

  private final Processor processor;
  private @Nullable Object blocker;

  Waiting(Processor processor) {
    this.processor = processor;
  }

  /** Names what later waits are for, in thread dumps and queue queries. */
  public void onBehalfOf(Object value) {
    if (blocker != value) {
      blocker = value;
    }
  }

  /** Waits for as long as it takes. An interrupt is kept for later. */
  void await(BooleanSupplier condition, BooleanSupplier worthWaking) {
    if (spin(condition)) {
      return;
    }
    boolean interrupted = false;
    while (!sleepOnce(condition, worthWaking, Long.MAX_VALUE)) {
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns false if time ran out or the thread is interrupted, whose status stays set. */
  public boolean awaitFor(BooleanSupplier condition, long nanos) {
    long start = System.nanoTime();
    boolean holds = spin(condition);
    while (!holds) {
      long left = nanos - (System.nanoTime() - start);
      if (left <= 0 || Thread.currentThread().isInterrupted()) {
        return false;
      }
      holds = sleepOnce(condition, ALWAYS, left);
    }
    return true;
  }

  private boolean spin(BooleanSupplier condition) {
    for (int spins = 0; spins < SPINS; spins++) {
      if (condition.getAsBoolean()) {
        return true;
      }
      if (processor.inTransaction()) {
        throw processor.abort(AbortCause.LOCK_BUSY);
      }
      Thread.onSpinWait();
    }
    return false;
  }

  /** Tests the condition, enrolling for each line that it reads, and sleeps if it is false. */
  private boolean sleepOnce(BooleanSupplier condition, BooleanSupplier worthWaking, long nanos) {
    ParkingLot lot = processor.board.parkingLot;
    List<ParkingLot.Sleeper> enrolments = new ArrayList<>();
    processor.lease().giveBack();
    processor.watchLoads(line -> enrolments.add(lot.enrol(line, blocker, worthWaking)));
    try {
      if (condition.getAsBoolean()) {
        return true;
      }
      if (nanos == Long.MAX_VALUE) {
        LockSupport.park(blocker);
      } else {
        LockSupport.parkNanos(blocker, nanos);
      }
      return false;
    } finally {
      processor.watchLoads(null);
      enrolments.forEach(lot::withdraw);
      processor.lease().tryHold();
    }
  }
}
