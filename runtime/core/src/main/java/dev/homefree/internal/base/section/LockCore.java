package dev.homefree.internal.base.section;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.HotLine;
import dev.homefree.internal.base.memory.Abort;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * An elided lock, less its engine: who holds it, and what it has counted.
 *
 * <p>A thread's holds are its explicit {@code lock()} calls, kept in {@link ExplicitHolds}, plus
 * its open sections, which are found on its {@link ThreadState}. Sections therefore record nothing
 * here, and the mutex is released when the last hold of either kind goes.
 */
public abstract class LockCore {
  /** Numbers the locks, for default names and for spreading them over the threads' tallies. */
  private static final AtomicInteger NEXT_ID = new AtomicInteger();

  private final Counters counters = new Counters(NEXT_ID.incrementAndGet());
  private final ExplicitHolds explicit = new ExplicitHolds(this);

  /** Volatile so that a monitoring thread sees a name given after the lock was shared. */
  private volatile @Nullable String name;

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

  protected Condition newCondition() {
    return new LockCondition(this);
  }

  /** The lines that aborted most sections, worst first; empty unless the engine traces them. */
  public List<HotLine> hotLines() {
    return List.of();
  }

  public final ExplicitHolds explicit() {
    return explicit;
  }

  public final Counters counters() {
    return counters;
  }

  public final String name() {
    String given = name;
    return given != null ? given : "lock-" + counters.id();
  }

  public final void setName(String given) {
    name = requireNonNull(given, "name");
  }

  public final int holdCount(ThreadState state) {
    return explicit.countForCurrentThread() + state.sectionsInside(this);
  }

  public final boolean isHeld(ThreadState state) {
    return explicit.isOwner() || state.isInside(this);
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
