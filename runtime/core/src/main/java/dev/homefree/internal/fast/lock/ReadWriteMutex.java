package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.memory.VarHandles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/**
 * A read-write lock's real lock. Readers leave the version alone, and never pass a queued thread
 * unless they have the lock already or call {@code tryLock()}.
 */
public final class ReadWriteMutex extends SynchronizerMutex {
  private static final int WRITER = Integer.MIN_VALUE;

  /** As in the JDK's. */
  private static final int MAX_HOLDS = 0xFFFF;

  private static final VarHandle HOLDERS =
      VarHandles.field(MethodHandles.lookup(), "holders", int.class);

  /**
   * A thread's read holds, by lock. It has only the JDK's classes when empty, and so pins no
   * loader.
   */
  private static final ThreadLocal<Map<Object, Integer>> READ_HOLDS =
      ThreadLocal.withInitial(() -> new IdentityHashMap<>(2));

  /** WRITER, and the number of read holds. Each release publishes its holder's work to the next. */
  private volatile int holders;

  /** Guarded by the write lock. */
  private char explicitHolds;

  ReadWriteMutex(boolean fair) {
    super(fair, 0);
  }

  @Override
  boolean tryLockAt(long version) {
    if (owesTurn() || version() != version || !HOLDERS.compareAndSet(this, 0, WRITER)) {
      return false;
    }
    boolean current = version() == version;
    tryOwn(version());
    if (!current) {
      unlock();
    }
    return current;
  }

  @Override
  public boolean tryLock() {
    return holders == 0 && HOLDERS.compareAndSet(this, 0, WRITER) && tryOwn(version());
  }

  @Override
  public void lock() {
    refuseUpgrade();
    super.lock();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    refuseUpgrade();
    super.lockInterruptibly();
  }

  private void refuseUpgrade() {
    if (readHolds() > 0 && ownReadHolds() > 0) {
      throw new IllegalStateException(
          "this thread holds the read lock, so it would wait for the write lock for ever");
    }
  }

  /** Nobody else changes {@link #holders} while there is a writer. */
  @Override
  protected boolean tryRelease(long unused) {
    disown();
    holders = readHolds();
    return true;
  }

  @Override
  public int explicitHolds() {
    return isHeldExclusively() ? explicitHolds : 0;
  }

  @Override
  public void setExplicitHolds(int count) {
    explicitHolds = (char) checked(count);
  }

  /** A wait gives up the writer's read holds too. */
  @Override
  long suspend() {
    long suspended = (long) readHolds() << Integer.SIZE | super.suspend();
    holders = WRITER;
    return suspended;
  }

  @Override
  void resume(long suspended) {
    holders = WRITER | (int) (suspended >>> Integer.SIZE);
    super.resume(suspended);
  }

  @Override
  Object stored() {
    return StoredLock.Kind.READ_WRITE;
  }

  public int readHolds() {
    return holders & ~WRITER;
  }

  /** An estimate, for monitoring. */
  public int writeHolds() {
    return isLocked() ? Math.max(1, explicitHolds) : 0;
  }

  public int ownReadHolds() {
    return READ_HOLDS.get().getOrDefault(this, 0);
  }

  /** Takes a read hold unless another thread has the write lock. */
  boolean tryRead() {
    for (int seen = holders; seen >= 0 || isHeldExclusively(); seen = holders) {
      if (HOLDERS.compareAndSet(this, seen, (seen & WRITER) | checked((seen & ~WRITER) + 1))) {
        READ_HOLDS.get().merge(this, 1, Integer::sum);
        return true;
      }
    }
    return false;
  }

  boolean tryReadInTurn() {
    return (!hasQueuedPredecessors() || isHeldExclusively() || ownReadHolds() > 0) && tryRead();
  }

  @Override
  protected long tryAcquireShared(long unused) {
    return tryReadInTurn() ? 1 : -1;
  }

  @Override
  protected boolean tryReleaseShared(long unused) {
    READ_HOLDS.get().computeIfPresent(this, (lock, count) -> count == 1 ? null : count - 1);
    return (int) HOLDERS.getAndAdd(this, -1) == 1;
  }

  private static int checked(int holds) {
    if (holds > MAX_HOLDS) {
      throw new Error("Maximum lock count exceeded");
    }
    return holds;
  }

  /** The read side as a lock. */
  record Shared(ReadWriteMutex mutex) implements Lock {
    @Override
    public void lock() {
      mutex.acquireShared(1);
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
      mutex.acquireSharedInterruptibly(1);
    }

    @Override
    public boolean tryLock() {
      return mutex.tryRead();
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      return mutex.tryAcquireSharedNanos(1, unit.toNanos(time));
    }

    @Override
    public void unlock() {
      mutex.releaseShared(1);
    }

    @Override
    public Condition newCondition() {
      throw new UnsupportedOperationException("a read lock has no conditions");
    }
  }
}
