package dev.homefree.internal.fast.lock;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.memory.VarHandles;
import dev.homefree.internal.base.memory.VersionWord;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.Mutex;
import dev.homefree.internal.base.section.Sleepers;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/** A mutex whose version word is odd for as long as it is held. */
public abstract class VersionedMutex extends VersionWord implements Mutex {
  private static final VarHandle SLEEPERS =
      VarHandles.field(MethodHandles.lookup(), "sleepers", Sleepers.class);

  /**
   * Null until a section retries. Volatile, so that a holder's look at it follows its release of
   * the word.
   */
  private transient volatile @Nullable Sleepers sleepers;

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
    Sleepers waiting = sleepers;
    if (waiting != null) {
      waiting.wakeThoseWithNews();
    }
  }

  @Override
  public final Sleepers sleepers() {
    if (sleepers == null) {
      SLEEPERS.compareAndSet(this, (Sleepers) null, new Sleepers());
    }
    return requireNonNull(sleepers);
  }
}
