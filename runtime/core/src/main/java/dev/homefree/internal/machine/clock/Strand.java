package dev.homefree.internal.machine.clock;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.agrona.collections.IntHashSet;
import org.jspecify.annotations.Nullable;

/**
 * One simulated thread, on its own core. All of its state, like all of the simulation's, belongs to
 * whichever thread has the turn.
 */
public final class Strand {
  public static final long NEVER = Long.MAX_VALUE;

  public final int core;
  public final Lane lane;

  /** Whether it sleeps only for a computation's time to pass. */
  public boolean computing;

  final Thread thread;
  long time;

  /** Whether the step that it is waiting to take is a visible one. */
  boolean visible;

  // While it has the turn: the times up to which each kind of step needs no other thread to run.
  long localHorizon;
  long visibleHorizon;

  /** Set before the real status is cleared, so that a sleeper's interrupt is never out of sight. */
  volatile boolean interrupted;

  private final Scheduler scheduler;
  private final IntHashSet watched = new IntHashSet();
  private boolean watching;
  private boolean changed;
  private boolean asleep;
  private boolean interruptible;
  private long deadline;
  private @Nullable BooleanSupplier awaited;
  private Supplier<String> purpose = () -> "";

  Strand(Scheduler scheduler, int core, long time, Consumer<Strand> life) {
    this.scheduler = scheduler;
    this.core = core;
    this.time = time;
    this.lane = new Lane(scheduler.timeline, this);
    this.thread = Carriers.newThread(() -> life.accept(this), "simulated-" + core);
  }

  public long time() {
    return time;
  }

  /** Returns the time so many cycles from now, or {@link #NEVER} if that is out of range. */
  public long after(long cycles) {
    return cycles >= NEVER / 2 - time ? NEVER : time + cycles;
  }

  public void advance(long cycles) {
    time += cycles;
  }

  /** Waits until this thread may take a step that others' visible steps bear on. */
  public void step() {
    if (time >= localHorizon) {
      scheduler.offerTurn(this, false);
    }
  }

  /** Waits until this thread may take a step that bears on the others'. */
  public void visibleStep() {
    if (time > visibleHorizon) {
      scheduler.offerTurn(this, true);
    }
  }

  /** Starts a new list of the things whose change would end {@link #sleep}. */
  public void beginWatching() {
    watched.clear();
    watching = true;
    changed = false;
  }

  /** Adds to that list, if one is being made. */
  public void watch(int thing) {
    if (watching) {
      watched.add(thing);
    }
  }

  public void endWatching() {
    watching = false;
    watched.clear();
  }

  /**
   * Sleeps until something watched has changed. Returns false at the deadline, or if interrupted.
   */
  public boolean sleep(long until, boolean wakeOnInterrupt, Supplier<String> waitingFor) {
    if (!changed && time < until && !(wakeOnInterrupt && isInterrupted())) {
      asleep = true;
      deadline = until;
      interruptible = wakeOnInterrupt;
      purpose = waitingFor;
      try {
        scheduler.offerTurn(this, false);
      } finally {
        asleep = false;
      }
    }
    return changed && time < until && !(wakeOnInterrupt && isInterrupted());
  }

  /**
   * Waits in the same way for a condition outside simulated memory. {@link Scheduler#signal} tests
   * it, on the signalling thread.
   */
  public boolean await(
      BooleanSupplier condition, long until, boolean wakeOnInterrupt, String waitingFor) {
    boolean inTime = true;
    while (inTime && !condition.getAsBoolean()) {
      changed = false;
      awaited = condition;
      lane.waiting(true);
      try {
        inTime = sleep(until, wakeOnInterrupt, () -> waitingFor);
      } finally {
        awaited = null;
        lane.waiting(false);
      }
    }
    return condition.getAsBoolean();
  }

  private boolean isInterrupted() {
    // In this order: the flag is set before the status is cleared.
    return thread.isInterrupted() || interrupted;
  }

  /** Returns whether it is using its core. */
  public boolean isBusy() {
    return !asleep || computing;
  }

  public boolean isReady() {
    return !asleep;
  }

  /** Returns when it will next act, if nothing wakes it. */
  long dueTime() {
    return asleep ? deadline : time;
  }

  String purpose() {
    return purpose.get();
  }

  boolean watches(int thing) {
    return watching && watched.contains(thing);
  }

  boolean isSatisfied() {
    return asleep && awaited != null && awaited.getAsBoolean();
  }

  boolean wakesForInterrupt() {
    return asleep && interruptible && isInterrupted();
  }

  void wake(long now) {
    changed = true;
    if (asleep) {
      asleep = false;
      time = Math.max(time, Math.min(now, deadline));
    }
  }

  /** Readies it for its turn. If it is still asleep, its deadline has come. */
  void resume() {
    time = dueTime();
    asleep = false;
  }
}
