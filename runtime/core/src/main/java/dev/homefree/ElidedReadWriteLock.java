package dev.homefree;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.section.ExplicitHolds;
import dev.homefree.internal.fast.lock.ReadCore;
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
public final class ElidedReadWriteLock implements ReadWriteLock {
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

  /** The read side. A store in one of its sections throws {@link IllegalStateException}. */
  public static final class ReadLock implements Lock {
    private final ReadCore core;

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
      return new Statistics(core.counters().snapshot());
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
  }
}
