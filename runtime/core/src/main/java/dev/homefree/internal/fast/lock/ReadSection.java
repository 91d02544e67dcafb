package dev.homefree.internal.fast.lock;

import dev.homefree.SectionPath;
import dev.homefree.Tx;
import dev.homefree.internal.base.memory.VersionWord;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.NestedSection;
import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import org.jspecify.annotations.Nullable;

/** A thread's outermost read section. */
final class ReadSection extends PollingSection {
  private final ReadTx tx;
  private ReadCore lock;

  ReadSection(ThreadState state, ReadCore lock) {
    super(state);
    this.lock = lock;
    this.tx = new ReadTx(state, lock);
  }

  Section openOn(ReadCore target) {
    if (state.isInSection()) {
      return new NestedSection(state, target);
    }

    if (lock != target) {
      lock = target;
      tx.bind(target);
    }
    return this;
  }

  @Override
  protected Tx begin() {
    for (int spins = 0;
        spins < SPINS_FOR_FREE_LOCK && !needsLock() && !lock.real().owesTurn();
        spins++) {
      long version = lock.real().version();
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
      countAbort(lock, tx);
      return false;
    }
    if (path == SectionPath.LOCKED) {
      lock.mutex().unlock();
    }
    tallyOf(lock).count(path);
    if (hasAborted()) {
      forgetAborts(lock);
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
