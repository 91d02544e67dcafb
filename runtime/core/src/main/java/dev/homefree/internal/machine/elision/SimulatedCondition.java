package dev.homefree.internal.machine.elision;

import dev.homefree.internal.base.section.CountingCondition;
import dev.homefree.internal.base.section.ExplicitHolds;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.machine.cache.Timing;
import dev.homefree.internal.machine.clock.Scheduler;
import dev.homefree.internal.machine.clock.Strand;
import java.util.ArrayDeque;
import java.util.Date;
import java.util.LinkedHashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** A condition of a lock on the simulated clock, where a thread must not sleep in the JDK. */
@SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
final class SimulatedCondition implements CountingCondition {
  private final LockCore lock;
  private final Scheduler scheduler;
  private final Set<Strand> waiters = new LinkedHashSet<>();

  /** They take the lock one at a time, in this order. */
  private final Queue<Strand> signalled = new ArrayDeque<>();

  SimulatedCondition(LockCore lock, Scheduler scheduler) {
    this.lock = lock;
    this.scheduler = scheduler;
  }

  @Override
  public LockCore lock() {
    return lock;
  }

  @Override
  public int waiters() {
    checkHeld();
    return waiters.size();
  }

  @Override
  public void await() throws InterruptedException {
    awaitNanos(Long.MAX_VALUE);
  }

  @Override
  public void awaitUninterruptibly() {
    checkHeld();
    awaitSignal(Strand.NEVER, false);
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    long start = scheduler.now();
    boolean signalled = await(nanos, TimeUnit.NANOSECONDS);
    long left = Math.max(nanos, 0) - (scheduler.now() - start) / Timing.CYCLES_PER_NANO;
    return signalled ? left : Math.min(0, left);
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    checkHeld();
    ExplicitHolds.checkInterrupt();
    boolean signalled = awaitSignal(Timing.nanosToCycles(unit.toNanos(time)), true);
    if (!signalled) {
      ExplicitHolds.checkInterrupt();
    }
    return signalled;
  }

  @Override
  public boolean awaitUntil(Date deadline) {
    throw new UnsupportedOperationException("the simulated clock has no date; use awaitNanos");
  }

  private boolean awaitSignal(long cycles, boolean interruptible) {
    Strand strand = scheduler.current();
    if (strand == null) {
      throw new IllegalStateException("only a simulated thread can wait on " + lock.name());
    }
    waiters.add(strand);
    int holds = lock.explicit().releaseForWait();
    try {
      strand.await(
          () -> !waiters.contains(strand), strand.after(cycles), interruptible, "a signal");
      return !waiters.contains(strand)
          && strand.await(
              () -> signalled.peek() == strand, Strand.NEVER, false, "those signalled before it");
    } finally {
      waiters.remove(strand);
      lock.explicit().reacquireAfterWait(holds);
      if (signalled.remove(strand)) {
        scheduler.signal();
      }
    }
  }

  @Override
  public void signal() {
    checkHeld();
    waiters.stream().findFirst().filter(waiters::remove).ifPresent(signalled::add);
    scheduler.signal();
  }

  @Override
  public void signalAll() {
    checkHeld();
    signalled.addAll(waiters);
    waiters.clear();
    scheduler.signal();
  }
}
