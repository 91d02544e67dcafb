package dev.homefree.internal.fast;

import dev.homefree.AbortCause;
import dev.homefree.SectionPath;
import dev.homefree.Tx;
import dev.homefree.internal.memory.VersionWord;
import dev.homefree.internal.section.FlightEvents;
import dev.homefree.internal.section.LoadSample;
import dev.homefree.internal.section.LockCore;
import dev.homefree.internal.section.NestedSection;
import dev.homefree.internal.section.Section;
import dev.homefree.internal.section.SectionAccess;
import dev.homefree.internal.section.Tally;
import dev.homefree.internal.section.ThreadState;
import org.jspecify.annotations.Nullable;

/** A thread's outermost section on a default lock. One object serves all of them in turn. */
final class FastSection extends Section {
  /** Speculative attempts before a section takes the lock. */
  private static final int MAX_ABORTS = 4;

  /** How long a section spins for a free lock before it joins the queue. */
  static final int SPINS_FOR_FREE_LOCK = 128;

  private static final int MAX_NAPS = 4;

  private final FastTx tx;
  private final boolean woven;
  private FastLock lock;

  // Of the running section; back at rest when it ends.
  private int aborts;
  private boolean needsLock;
  private boolean contended;

  FastSection(ThreadState state, FastLock lock, boolean woven) {
    super(state, null);
    this.lock = lock;
    this.woven = woven;
    this.tx = new FastTx(state, lock.mutex());
  }

  Section openOn(FastLock target) {
    if (state.isInSection()) {
      return new NestedSection(state, target);
    }
    return bind(target);
  }

  Section bind(FastLock target) {
    if (lock != target) {
      lock = target;
      tx.bind(target.mutex());
    }
    return this;
  }

  @Override
  protected Tx begin() {
    // The mode first: reading the word just to take the lock would cost a second cache miss.
    if (lock.mode().polls() && aborts == 0) {
      long version = lock.word.get();
      if (!VersionWord.isHeld(version)) {
        tx.beginPolling(version);
        return tx;
      }
    }
    beginSlowly();
    return tx;
  }

  private void beginSlowly() {
    if (lock.explicit().isOwner()) {
      tx.beginHolding();
      return;
    }
    if (tryToSpeculate()) {
      return;
    }
    acquire();
    if (needsLock || lock.mode() != Mode.BUFFERING || woven) {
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
    CommitLog log = lock.commitLog();
    long held = lock.word.get();
    log.recordNothing(held - 1);
    lock.mutex().unlock();
    tx.beginBuffering(held + 1, log);
  }

  /** Waits a little for the lock to be free and begins an attempt, or returns false. */
  private boolean tryToSpeculate() {
    boolean collided = aborts > 0;
    for (int waited = 0; waited < SPINS_FOR_FREE_LOCK && !needsLock; ) {
      Mode mode = lock.mode();
      if (mode == Mode.HOLDING) {
        break;
      }
      if (collided) {
        waited += pause(mode);
      }
      long version = lock.word.get();
      if (!VersionWord.isHeld(version)) {
        if (mode.polls() || (woven && !lock.buffersWovenCode)) {
          tx.beginPolling(version);
        } else {
          tx.beginBuffering(version, lock.commitLog());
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
      lock.nap();
      return SPINS_FOR_FREE_LOCK / MAX_NAPS;
    }
    Thread.onSpinWait();
    return 1;
  }

  private void acquire() {
    try {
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
    Tally tally = state.tallyOf(lock);
    tally.count(SectionPath.READ_ONLY);
    tally.sample().sections++;
    if (contended) {
      report(tally.sample(), false);
    }
    return true;
  }

  private boolean endSlowly() {
    SectionPath path = tx.commit();
    if (path == null) {
      AbortCause cause = tx.closeAborted();
      lock.countAbort(state, cause);
      contended = true;
      needsLock = needsLock(++aborts, cause);
      return false;
    }
    if (path != SectionPath.READ_ONLY && !keepsLock() && !lock.explicit().isOwner()) {
      lock.mutex().unlock();
    }
    if (path == SectionPath.BUFFERED) {
      tx.forgetWrites();
    }
    Tally tally = state.tallyOf(lock);
    tally.count(path);
    tally.sample().sections++;
    if (needsLock) {
      FlightEvents.fellBack(lock, aborts);
    }
    report(tally.sample(), aborts >= MAX_ABORTS);
    return true;
  }

  static boolean needsLock(int aborts, AbortCause last) {
    return aborts >= MAX_ABORTS || last == AbortCause.IRREVOCABLE || last == AbortCause.EXCEPTION;
  }

  private void report(LoadSample sample, boolean exhausted) {
    if (contended) {
      sample.contended++;
      rest();
    }
    sample.fallbacksInARow = exhausted ? sample.fallbacksInARow + 1 : 0;
    lock.offerSample(sample);
  }

  private void rest() {
    aborts = 0;
    needsLock = false;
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
