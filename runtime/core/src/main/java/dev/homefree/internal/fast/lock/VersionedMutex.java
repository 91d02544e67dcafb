package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.memory.VersionWord;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.Mutex;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/** A mutex whose version word is odd for as long as it is held. */
public abstract class VersionedMutex extends VersionWord implements Mutex {
  VersionedMutex(long firstVersion) {
    super(firstVersion);
  }

  /** Locks if nobody has since {@code version}. Never waits, and never jumps a fair queue. */
  abstract boolean tryLockAt(long version);

  /** Returns whether a section that began now, without the lock, would jump a fair queue. */
  abstract boolean owesTurn();

  abstract Condition newConditionOf(LockCore lock);

  /** Returns what {@link FastLock} needs in order to be deserialized. */
  abstract Object stored();

  /**
   * For a holder that is about to wait on one of the JDK's conditions. Returns what {@link #resume}
   * needs.
   */
  long suspend() {
    int holds = explicitHolds();
    setExplicitHolds(0);
    return holds;
  }

  void resume(long suspended) {
    setExplicitHolds((int) suspended);
  }

  @Override
  public final boolean isLocked() {
    return isHeld(version());
  }

  @Override
  public final @Nullable Thread owner() {
    return isLocked() ? getExclusiveOwnerThread() : null;
  }

  @Override
  protected final boolean isHeldExclusively() {
    return getExclusiveOwnerThread() == Thread.currentThread();
  }

  /** Makes the word odd, and the calling thread its owner. */
  final boolean tryOwn(long version) {
    if (!tryHold(version)) {
      return false;
    }
    setExclusiveOwnerThread(Thread.currentThread());
    return true;
  }

  final void disown() {
    setExclusiveOwnerThread(null);
    free();
  }
}
