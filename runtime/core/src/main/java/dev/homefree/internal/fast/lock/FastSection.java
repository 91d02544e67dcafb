package dev.homefree.internal.fast.lock;

import dev.homefree.AbortCause;
import dev.homefree.SectionPath;
import dev.homefree.Tx;
import dev.homefree.internal.base.memory.OutOfLine;
import dev.homefree.internal.base.memory.VersionWord;
import dev.homefree.internal.base.section.LoadSample;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.NestedSection;
import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.Tally;
import dev.homefree.internal.base.section.ThreadState;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/** A thread's outermost section on a default lock. */
final class FastSection extends PollingSection {
  private static final int MAX_NAPS = 4;
  private static final long HELD = 1;
  private static final int SLOW_STARTS_PER_TIMING = 4;

  // Out of line, so that what the JIT compiles into each caller is small, and soon ready.
  private static MethodHandle beginSlowly =
      OutOfLine.method(
          MethodHandles.lookup(),
          FastSection.class,
          "beginSlowly",
          MethodType.methodType(void.class));
  private static MethodHandle endSlowly =
      OutOfLine.method(
          MethodHandles.lookup(),
          FastSection.class,
          "endSlowly",
          MethodType.methodType(boolean.class));

  final Thread thread = Thread.currentThread();
  private final FastTx tx;

  private FastLock lock;

  /** Whether the running section has aborted or waited. */
  private boolean contended;

  /** When its attempt began, or zero if that is not being timed. */
  private long begunAt;

  private int slowStarts;

  FastSection(ThreadState state, FastLock lock) {
    super(state);
    this.lock = lock;

    this.tx = new FastTx(state, lock.mutex());
  }

  Section openOn(FastLock target) {
    if (state.isInSection()) {
      return new NestedSection(state, target);
    }

    if (lock != target) {
      lock = target;
      tx.bind(target.mutex());
    }
    return this;
  }

  @Override
  protected Tx begin() {
    VersionedMutex mutex = lock.mutex();
    // The mode first: reading the word just to take the lock would cost a second cache miss.
    long version = lock.polls() && !contended ? mutex.version() : HELD;
    if (!VersionWord.isHeld(version) && !mutex.owesTurn()) {
      tx.beginPolling(version);
      return tx;
    }
    try {
      beginSlowly.invokeExact(this);
    } catch (Throwable thrown) {
      throw OutOfLine.unchecked(thrown);
    }
    return tx;
  }

  @SuppressWarnings("UnusedMethod") // Called through its handle.
  private void beginSlowly() {
    beginIn(lock.mode());
    begunAt = contended && ++slowStarts % SLOW_STARTS_PER_TIMING == 0 ? System.nanoTime() : 0;
  }

  private void beginIn(Mode mode) {
    if (lock.explicitHolds() > 0) {
      tx.beginHolding();
      return;
    }
    if (!mode.holds() && tryToSpeculate()) {
      return;
    }
    acquire(mode);
    if (needsLock() || lock.mode() != Mode.BUFFERING) {
      tx.beginHolding();
    } else {
      passThrough();
    }
  }

  /**
   * Gives back a lock that was only queued for, and buffers after all. Holding it would make the
   * next arrival queue too, and long sections would never overlap again.
   */
  private void passThrough() {
    CommitLog log = lock.tuning().commitLog();
    long held = lock.mutex().version();
    log.recordNothing(held - 1);
    lock.mutex().unlock();
    tx.beginBuffering(held + 1, log);
  }

  /** Waits a little for the lock to be free and begins an attempt, or returns false. */
  private boolean tryToSpeculate() {
    boolean collided = hasAborted();
    for (int waited = 0; waited < SPINS_FOR_FREE_LOCK && !needsLock(); ) {
      Mode mode = lock.mode();
      if (mode.holds() || lock.mutex().owesTurn()) {
        break;
      }
      if (collided) {
        waited += pause(mode);
      }
      long version = lock.mutex().version();
      if (!VersionWord.isHeld(version)) {
        if (mode.polls()) {
          tx.beginPolling(version);
        } else {
          tx.beginBuffering(version, lock.tuning().commitLog());
        }
        return true;
      }
      collided = true;
      contended = true;
    }
    return false;
  }

  /** Returns how many spins the pause counts for. */
  private int pause(Mode mode) {
    if (mode == Mode.BACKING_OFF) {
      lock.tuning().nap(lock.mutex());
      return SPINS_FOR_FREE_LOCK / MAX_NAPS;
    }
    Thread.onSpinWait();
    return 1;
  }

  private void acquire(Mode mode) {
    try {
      for (int naps = 0; mode == Mode.TAKING_TURNS && naps < MAX_NAPS; naps++) {
        if (lock.mutex().tryLock()) {
          return;
        }
        lock.tuning().nap(lock.mutex());
      }
      lock.mutex().lock();
    } catch (Throwable failure) {
      // A wrapped lock may throw, and the next section must not inherit this one's history.
      rest();
      throw failure;
    }
  }

  @Override
  protected boolean end(@Nullable Throwable thrown) {
    if (!contended && (tx.isPolled() ? endsReading() : endsWriting())) {
      return true;
    }
    try {
      return (boolean) endSlowly.invokeExact(this);
    } catch (Throwable failure) {
      throw OutOfLine.unchecked(failure);
    }
  }

  private boolean endsReading() {
    if (lock.hasRealReaders() || !tx.closeIfReadOnly()) {
      return false;
    }
    tallyOf(lock).countRead();
    return true;
  }

  /**
   * For a lock that has seen no contention. An explicit hold would have made the section
   * irrevocable.
   */
  private boolean endsWriting() {
    if (!tx.hasUpgraded() || !lock.tryCountUpgrade()) {
      return false;
    }
    tx.expire();
    lock.mutex().unlock();
    return true;
  }

  @SuppressWarnings("UnusedMethod") // Called through its handle.
  private boolean endSlowly() {
    if (lock.hasRealReaders() && tx.isSpeculative()) {
      tx.doom(AbortCause.LOCK_BUSY);
    }
    SectionPath path = tx.closeIfReadOnly() ? SectionPath.READ_ONLY : tx.commit();
    if (path == null) {
      countAbort(lock, tx);
      contended = true;
      return false;
    }
    boolean counted = lock.tryCountInPlace(path);
    if (path != SectionPath.READ_ONLY && lock.explicitHolds() == 0) {
      lock.mutex().unlock();
    }
    if (!counted || contended) {
      account(path, counted);
    }
    return true;
  }

  private void account(SectionPath path, boolean counted) {
    if (path == SectionPath.BUFFERED) {
      tx.forgetWrites();
    }
    Tally tally = tallyOf(lock);
    if (!counted) {
      tally.count(path);
    }
    LoadSample sample = tally.sample();
    sample.sections += path == SectionPath.READ_ONLY ? 0 : 1;
    report(sample);
  }

  private void report(LoadSample sample) {
    sample.fallbacksInARow = isExhausted() ? sample.fallbacksInARow + 1 : 0;
    if (contended) {
      sample.contended++;
      if (begunAt != 0) {
        sample.attemptNanos = System.nanoTime() - begunAt;
        begunAt = 0;
      }
      rest();
    }
    lock.offerSample(sample);
  }

  private void rest() {
    forgetAborts(lock);
    contended = false;
  }

  @Override
  public SectionAccess access() {
    return tx;
  }

  @Override
  public LockCore lock() {
    return lock;
  }
}
