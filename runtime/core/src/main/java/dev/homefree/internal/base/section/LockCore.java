package dev.homefree.internal.base.section;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.HotLine;
import dev.homefree.SectionPath;
import dev.homefree.internal.base.memory.Abort;
import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * An elided lock, less its engine: who holds it, and what it has counted.
 *
 * <p>A thread's holds are its explicit {@code lock()} calls, kept by the mutex, plus its open
 * sections, which are found on its {@link ThreadState}. Sections therefore record nothing here, and
 * the mutex is released when the last hold of either kind goes.
 */
public abstract class LockCore extends Counters {
  protected LockCore() {}

  /** Returns the section in which the calling thread is to run a body. */
  public abstract Section open();

  /** The real lock: a {@link Mutex}, unless this is the read side of a read-write lock. */
  public abstract Lock mutex();

  /** Says how the lock is running its sections, for reports. */
  public abstract String describeScheme();

  /**
   * Makes this lock part of the enclosing speculative attempt, if its engine can.
   *
   * @throws Abort if the lock turns out to be held
   */
  protected abstract boolean join(Section enclosing);

  /** Returns a new handle for a nested section that will hold the mutex. */
  protected abstract SectionAccess newHolderAccess(ThreadState state);

  public abstract Condition newCondition();

  /** Called once a section may have committed stores without ever holding the mutex. */
  public void afterElidedWrite() {}

  /** The lines that aborted most sections, worst first; empty unless the engine traces them. */
  public List<HotLine> hotLines() {
    return List.of();
  }

  public final ExplicitHolds explicit() {
    return new ExplicitHolds(this, (Mutex) mutex());
  }

  /** Returns the calling thread's holds that are not sections. */
  public int explicitHolds() {
    return ((Mutex) mutex()).explicitHolds();
  }

  /** Counts a section that has the real lock, and is about to let go of it. */
  protected void countHeld(ThreadState state, SectionPath path) {
    state.tallyOf(this).count(path);
  }

  public final String name() {
    String given = givenName();
    return given != null ? given : "lock-" + System.identityHashCode(this);
  }

  public final @Nullable String givenName() {
    Extras extras = extrasIfAny();
    return extras == null ? null : extras.name;
  }

  public final void setName(String given) {
    extras().name = requireNonNull(given, "name");
  }

  public final int holdCount(ThreadState state) {
    return explicitHolds() + state.sectionsInside(this);
  }

  public final boolean isHeld(ThreadState state) {
    return explicitHolds() > 0 || state.isInside(this);
  }

  /** For a thread that is not speculating, so that any hold it has is a real one. */
  public final void acquireUnlessHeld(ThreadState state) {
    if (!isHeld(state)) {
      mutex().lock();
    }
  }

  /** For a thread that has just dropped one real hold. */
  public final void releaseUnlessHeld(ThreadState state) {
    if (!isHeld(state)) {
      mutex().unlock();
    }
  }

  public final void countAbort(ThreadState state, AbortCause cause) {
    state.tallyOf(this).count(cause);
    FlightEvents.aborted(this, cause);
  }
}
