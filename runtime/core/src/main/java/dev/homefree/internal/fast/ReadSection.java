package dev.homefree.internal.fast;

import dev.homefree.AbortCause;
import dev.homefree.SectionPath;
import dev.homefree.Tx;
import dev.homefree.internal.memory.VersionWord;
import dev.homefree.internal.section.FlightEvents;
import dev.homefree.internal.section.LockCore;
import dev.homefree.internal.section.NestedSection;
import dev.homefree.internal.section.Section;
import dev.homefree.internal.section.SectionAccess;
import dev.homefree.internal.section.ThreadState;
import org.jspecify.annotations.Nullable;

/** A thread's outermost read section. One object serves all of them in turn. */
final class ReadSection extends Section {
  private final ReadTx tx;
  private ReadCore lock;

  /** Of the running section; zero again when it ends. */
  private int aborts;

  private boolean needsLock;

  ReadSection(ThreadState state, ReadCore lock) {
    super(state, null);
    this.lock = lock;
    this.tx = new ReadTx(state, lock);
  }

  Section openOn(ReadCore target) {
    if (state.isInSection()) {
      return new NestedSection(state, target);
    }
    return bind(target);
  }

  Section bind(ReadCore target) {
    if (lock != target) {
      lock = target;
      tx.bind(target);
    }
    return this;
  }

  @Override
  protected Tx begin() {
    for (int spins = 0; spins < FastSection.SPINS_FOR_FREE_LOCK && !needsLock; spins++) {
      long version = lock.word().get();
      if (!VersionWord.isHeld(version)) {
        tx.beginPolling(version);
        return tx;
      }
      Thread.onSpinWait();
    }
    lock.mutex().lock();
    tx.beginHolding();
    return tx;
  }

  @Override
  protected boolean end(@Nullable Throwable thrown) {
    SectionPath path = tx.commit();
    if (path == null) {
      AbortCause cause = tx.closeAborted();
      lock.countAbort(state, cause);
      needsLock = FastSection.needsLock(++aborts, cause);
      return false;
    }
    if (path == SectionPath.LOCKED && !keepsLock()) {
      lock.mutex().unlock();
    }
    state.tallyOf(lock).count(path);
    if (aborts > 0) {
      if (needsLock) {
        FlightEvents.fellBack(lock, aborts);
      }
      aborts = 0;
      needsLock = false;
    }
    return true;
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
