package dev.homefree;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.section.ExplicitHolds;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.internal.fast.lock.ReadCore;
import java.io.Serial;
import java.io.Serializable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ReentrantReadWriteLock} whose read sections write no shared memory, and so scale.
 *
 * <pre>{@code
 * var lock = new ElidedReadWriteLock();
 * lock.writeLock().run(tx -> price.set(tx, 42));
 * long seen = lock.readLock().call(tx -> price.get(tx));
 * }</pre>
 *
 * <p>It makes {@link ElidedLock}'s promises. What it adds is that readers who need the real lock,
 * or call {@code readLock().lock()}, share it. A writer may take the read lock; a reader that waits
 * for the write lock gets an {@link IllegalStateException} in place of a deadlock.
 */
public final class ElidedReadWriteLock implements ReadWriteLock, Serializable {
  @Serial private static final long serialVersionUID = 1;

  private final ReadLock readLock;
  private final ElidedLock writeLock;

  public ElidedReadWriteLock() {
    this(false);
  }

  /** Makes a lock that, if {@code fair}, is taken for real in order of arrival. */
  public ElidedReadWriteLock(boolean fair) {
    ReadCore core = new ReadCore(fair);
    readLock = new ReadLock(core);
    writeLock = new ElidedLock(core.writeSide());
  }

  @Override
  public ReadLock readLock() {
    return readLock;
  }

  @Override
  public ElidedLock writeLock() {
    return writeLock;
  }

  /** Names the two sides {@code name.read} and {@code name.write}, and returns this lock. */
  public ElidedReadWriteLock named(String name) {
    readLock.core.setName(requireNonNull(name, "name") + ".read");
    writeLock.named(name + ".write");
    return this;
  }

  public boolean isFair() {
    return writeLock.isFair();
  }

  /**
   * Returns the real read holds of all threads, and the caller's elided ones. Others' cannot be
   * seen.
   */
  public int getReadLockCount() {
    return readLock.holds();
  }

  /**
   * Returns the calling thread's read holds. Each section that it is in counts as one, elided or
   * not.
   */
  public int getReadHoldCount() {
    return readLock.core.ownReadHolds(ThreadState.current());
  }

  /** As {@link ElidedLock#isLocked}. */
  public boolean isWriteLocked() {
    return writeLock.isLocked();
  }

  public boolean isWriteLockedByCurrentThread() {
    return writeLock.isHeldByCurrentThread();
  }

  /** As {@link ElidedLock#getHoldCount}. */
  public int getWriteHoldCount() {
    return writeLock.getHoldCount();
  }

  public boolean hasQueuedThreads() {
    return writeLock.hasQueuedThreads();
  }

  public boolean hasQueuedThread(Thread thread) {
    return writeLock.hasQueuedThread(thread);
  }

  /** Estimates how many threads are waiting to take either side for real. */
  public int getQueueLength() {
    return writeLock.getQueueLength();
  }

  /** As {@link ReentrantReadWriteLock#hasWaiters}. */
  public boolean hasWaiters(Condition condition) {
    return writeLock.hasWaiters(condition);
  }

  /** As {@link ReentrantReadWriteLock#getWaitQueueLength}. */
  public int getWaitQueueLength(Condition condition) {
    return writeLock.getWaitQueueLength(condition);
  }

  /**
   * Ends as {@link ReentrantReadWriteLock#toString} does. Another thread's sections count as one
   * hold.
   */
  @Override
  public String toString() {
    int writeHolds =
        isWriteLockedByCurrentThread() ? getWriteHoldCount() : readLock.core.real().writeHolds();
    return "ElidedReadWriteLock[Write locks = "
        + writeHolds
        + ", Read locks = "
        + getReadLockCount()
        + "]";
  }

  /** The read side. A store in one of its sections throws {@link IllegalStateException}. */
  public static final class ReadLock implements Lock, Serializable {
    @Serial private static final long serialVersionUID = 1;

    private final transient ReadCore core;

    private ReadLock(ReadCore core) {
      this.core = core;
    }

    /** Runs {@code body} as a read section. */
    public void run(Consumer<? super Tx> body) {
      requireNonNull(body, "body");
      core.open().run(body);
    }

    /** Runs {@code body} as a read section, and returns the result of the attempt that stood. */
    public <T extends @Nullable Object> T call(Function<? super Tx, ? extends T> body) {
      requireNonNull(body, "body");
      return core.open().call(body);
    }

    /** Takes the read lock for real, which does write shared memory. */
    @Override
    public void lock() {
      realLock().lock();
    }

    @Override
    public void lockInterruptibly() throws InterruptedException {
      realLock().lockInterruptibly();
    }

    @Override
    public boolean tryLock() {
      return realLock().tryLock();
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
      return realLock().tryLock(time, unit);
    }

    @Override
    public void unlock() {
      core.unlockExplicit(ExplicitHolds.stopSpeculating());
    }

    /** Throws {@link UnsupportedOperationException}, as the JDK's read lock does. */
    @Override
    public Condition newCondition() {
      throw new UnsupportedOperationException("a read lock has no conditions");
    }

    /** As {@link ElidedLock#statistics}, for read sections. */
    public Statistics statistics() {
      return new Statistics(core.snapshot());
    }

    /** As {@link ElidedLock#report}, for read sections. */
    public String report() {
      return LockReport.of(core);
    }

    /** As {@link ElidedLock#registerMXBean}, for read sections. */
    public AutoCloseable registerMXBean() {
      return LockMonitor.register(core);
    }

    private Lock realLock() {
      ExplicitHolds.stopSpeculating();
      return core.mutex();
    }

    /** Names the lock, and ends as {@link ReentrantReadWriteLock.ReadLock#toString} does. */
    @Override
    public String toString() {
      return "ReadLock[" + core.name() + "][Read locks = " + holds() + "]";
    }

    private int holds() {
      return core.real().readHolds()
          - core.real().ownReadHolds()
          + core.ownReadHolds(ThreadState.current());
    }

    @Serial
    private Object writeReplace() {
      return new Stored(core);
    }

    /** A stored format. */
    private record Stored(Object core) implements Serializable {
      @Serial
      private Object readResolve() {
        return new ReadLock((ReadCore) core);
      }
    }
  }
}
