package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.PerThread;
import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import java.io.Serial;
import java.io.Serializable;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/**
 * The read side of a read-write lock. The write side is an ordinary {@link FastLock} over a {@link
 * ReadWriteMutex}; read sections poll its version word, and fall back to sharing it.
 */
public final class ReadCore extends LockCore implements Serializable {
  /** What a thread's section points at before its first real lock. */
  private static final ReadCore NONE = new ReadCore(false);

  private static final PerThread<ReadSection> SECTIONS =
      new PerThread<>(() -> new ReadSection(ThreadState.current(), NONE));

  private final FastLock writeSide;

  public ReadCore(boolean fair) {
    this(FastLock.adaptive(new ReadWriteMutex(fair)));
  }

  ReadCore(FastLock writeSide) {
    this.writeSide = writeSide;
  }

  public FastLock writeSide() {
    return writeSide;
  }

  public ReadWriteMutex real() {
    return (ReadWriteMutex) writeSide.mutex();
  }

  @Override
  public Section open() {
    return SECTIONS.get().openOn(this);
  }

  @Override
  public Lock mutex() {
    return new ReadWriteMutex.Shared(real());
  }

  /** They are the real lock's, which is reentrant for readers, so no section depends on them. */
  @Override
  public int explicitHolds() {
    return 0;
  }

  @Override
  public Condition newCondition() {
    return mutex().newCondition();
  }

  @Override
  public String describeScheme() {
    return "polling";
  }

  /** Returns the thread's explicit holds and open sections. */
  public int ownReadHolds(ThreadState state) {
    return real().ownReadHolds() - realHoldsOfSections(state) + holdCount(state);
  }

  /** Drops one explicit read hold. */
  public void unlockExplicit(ThreadState state) {
    if (real().ownReadHolds() <= realHoldsOfSections(state)) {
      throw new IllegalMonitorStateException(name() + " was not locked by this thread");
    }
    mutex().unlock();
  }

  /** All of a thread's read sections share one hold of their own, unless they are elided. */
  private int realHoldsOfSections(ThreadState state) {
    return isHeld(state) && !isElidedBy(state) ? 1 : 0;
  }

  private boolean isElidedBy(ThreadState state) {
    Section section = state.innermost();
    return section != null && section.lock() == this && section.access().isSpeculative();
  }

  @Override
  protected boolean join(Section enclosing) {
    return enclosing.lock() == this;
  }

  @Override
  protected SectionAccess newHolderAccess(ThreadState state) {
    return new ReadTx(state, this);
  }

  /**
   * Takes the read lock if no writer has come since {@code version}, and none is waiting. Never
   * waits.
   */
  boolean tryLockAt(long version) {
    if (!real().tryReadInTurn()) {
      return false;
    }
    if (real().stillIs(version)) {
      return true;
    }
    mutex().unlock();
    return false;
  }

  @Serial
  private Object writeReplace() {
    return new StoredLock.ReadSide(writeSide, givenName());
  }
}
