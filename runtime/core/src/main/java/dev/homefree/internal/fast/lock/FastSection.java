package dev.homefree.internal.fast.lock;

import dev.homefree.AbortCause;
import dev.homefree.SectionPath;
import dev.homefree.Tx;
import dev.homefree.internal.base.memory.VersionWord;
import dev.homefree.internal.base.section.LoadSample;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.NestedSection;
import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.Tally;
import dev.homefree.internal.base.section.ThreadState;
import org.jspecify.annotations.Nullable;

/** A thread's outermost section on a default lock. */
final class FastSection extends PollingSection {
  private static final int MAX_NAPS = 4;

  private final FastTx tx;

  private FastLock lock;

  /** Whether the running section has aborted or waited. */
  private boolean contended;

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
    // The mode first: reading the word just to take the lock would cost a second cache miss.
    Mode mode = lock.mode();
    if (mode.polls() && !hasAborted()) {
      long version = lock.mutex().version();
      if (!VersionWord.isHeld(version) && !lock.mutex().owesTurn()) {
        tx.beginPolling(version);
        return tx;
      }
    }
    beginSlowly(mode);
    return tx;
  }

  private void beginSlowly(Mode mode) {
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
    if (lock.hasRealReaders() && tx.isSpeculative()) {
      tx.doom(AbortCause.LOCK_BUSY);
    }
    if (!tx.closeIfReadOnly()) {
      return endSlowly();
    }
    Tally tally = tallyOf(lock);
    tally.countRead();
    if (contended) {
      report(tally.sample());
    }
    return true;
  }

  private boolean endSlowly() {
    SectionPath path = tx.commit();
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
