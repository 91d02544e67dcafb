package dev.homefree;

import static java.util.Objects.requireNonNull;

import dev.homefree.internal.base.section.AtomicCall;
import dev.homefree.internal.base.section.CountingCondition;
import dev.homefree.internal.base.section.Effects;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.LockOrder;
import dev.homefree.internal.base.section.Mutex;
import dev.homefree.internal.base.section.ThreadState;
import dev.homefree.internal.fast.lock.FastLock;
import dev.homefree.internal.fast.lock.QueuedMutex;
import java.io.NotSerializableException;
import java.io.Serial;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A lock whose critical sections run at the same time when they do not interfere.
 *
 * <pre>{@code
 * var lock = new ElidedLock();
 * var balance = new TxLong(0);
 * lock.run(tx -> balance.set(tx, balance.get(tx) + 1));
 * long now = lock.call(tx -> balance.get(tx));
 * }</pre>
 *
 * <p>It behaves as a {@link ReentrantLock} would:
 *
 * <ul>
 *   <li>Sections are serializable with each other and with holders of {@link #lock()}. What a
 *       section or a holder did happens-before any section or holder that is ordered after it,
 *       except that a section that wrote nothing publishes nothing.
 *   <li>A body never sees an inconsistent view of tracked memory.
 *   <li>Data that a section unlinks is safe to use plainly once the section has returned.
 *   <li>A section that throws keeps the writes it made.
 *   <li>Every section finishes: the last resort is the real lock.
 * </ul>
 *
 * <p>What differs is that a body may run more than once, and must reach shared mutable data through
 * its {@link Tx}. Any other effect belongs in {@link Tx#afterCommit} or after {@link
 * Tx#irrevocable}. The {@link Lock} and {@link Condition} methods may be called in a body; they
 * make it irrevocable first.
 *
 * <p>It is serialized as an unlocked lock with no counts. A lock on a machine cannot be serialized.
 */
public final class ElidedLock implements Lock, Serializable {
  @Serial private static final long serialVersionUID = 1;

  private final transient LockCore core;

  /** Makes a lock that, like {@code new ReentrantLock()}, is not fair. */
  public ElidedLock() {
    this(false);
  }

  /** Makes a lock that, if {@code fair}, is taken for real in order of arrival. */
  public ElidedLock(boolean fair) {
    this(FastLock.adaptive(new QueuedMutex(fair)));
  }

  ElidedLock(LockCore core) {
    this.core = core;
  }

  /**
   * Returns an elided lock that falls back to {@code existing}. Keep it for as long as you use the
   * lock; wrapping {@code existing} again meanwhile gives another view of the same one.
   *
   * <p>Every write, elided or not, happens with {@code existing} held, so other code may go on
   * taking it directly in order to <em>read</em>. Code that <em>writes</em> must take the returned
   * lock instead, and use its conditions: a {@link Lock} cannot tell an elided reader that it has
   * been taken.
   *
   * @throws IllegalArgumentException if {@code existing} is a read lock
   */
  public static ElidedLock wrap(Lock existing) {
    if (requireNonNull(existing, "existing") instanceof ElidedLock elided) {
      return elided;
    }
    if (existing instanceof ReentrantReadWriteLock.ReadLock
        || existing instanceof ElidedReadWriteLock.ReadLock) {
      throw new IllegalArgumentException("cannot wrap a read lock; use ElidedReadWriteLock");
    }
    return new ElidedLock(FastLock.wrapping(existing));
  }

  /** Runs {@code body} as a critical section. */
  public void run(Consumer<? super Tx> body) {
    requireNonNull(body, "body");
    core.open().run(body);
  }

  /** Runs {@code body} as a critical section, and returns the result of the attempt that stood. */
  public <T extends @Nullable Object> T call(Function<? super Tx, ? extends T> body) {
    requireNonNull(body, "body");
    return core.open().call(body);
  }

  /** As {@link #run}, for a body that throws a checked exception. */
  public <X extends Exception> void runChecked(TxAction<X> body) throws X {
    callChecked(withoutResult(body));
  }

  /** As {@link #call}, for a body that throws a checked exception. */
  public <T extends @Nullable Object, X extends Exception> T callChecked(
      TxFunction<? extends T, X> body) throws X {
    requireNonNull(body, "body");
    return core.open().<T>call(tx -> Effects.<T>applyUnchecked(body, tx));
  }

  /**
   * Runs {@code body} as a section that composes. If it throws, its writes and its {@link
   * Tx#afterCommit} actions are undone; a nested one undoes only its own. It may wait with {@link
   * Tx#retry}, and choose with {@link Tx#orElse}.
   *
   * <p>A section of another lock inside it becomes part of it, and that lock is then held until the
   * outermost one ends.
   *
   * @throws CancellationException if the thread is interrupted while it waits. Its status stays
   *     set, and nothing has been written
   * @throws IllegalStateException if it would have to wait while the thread holds the lock, or is
   *     in a section that cannot be undone
   */
  public <T extends @Nullable Object, X extends Exception> T atomically(
      TxFunction<? extends T, X> body) throws X {
    return AtomicCall.<T>run(List.of(core), requireNonNull(body, "body"));
  }

  /** As {@link #atomically(TxFunction)}, for a body with no result. */
  public <X extends Exception> void runAtomically(TxAction<X> body) throws X {
    atomically(withoutResult(body));
  }

  /**
   * As {@link #atomically(TxFunction)}, over several locks. They are taken for real, in an order
   * that is the same for every caller, so two such sections cannot deadlock. Locks on a machine
   * must all be on the same one.
   */
  public static <T extends @Nullable Object, X extends Exception> T atomically(
      Collection<ElidedLock> locks, TxFunction<? extends T, X> body) throws X {
    return AtomicCall.<T>run(
        LockOrder.of(locks.stream().map(lock -> lock.core).toList()), requireNonNull(body, "body"));
  }

  private static <X extends Exception> TxFunction<Boolean, X> withoutResult(TxAction<X> body) {
    requireNonNull(body, "body");
    return tx -> {
      body.run(tx);
      return true;
    };
  }

  /** Takes the lock for real. Until {@link #unlock}, data may be reached by {@link Tx#plain}. */
  @Override
  public void lock() {
    core.explicit().lock();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    core.explicit().lockInterruptibly();
  }

  @Override
  public boolean tryLock() {
    return core.explicit().tryLock();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return core.explicit().tryLock(time, unit);
  }

  /**
   * Gives up one hold that a locking method took.
   *
   * @throws IllegalMonitorStateException if the thread has none; a section's own hold ends with it
   */
  @Override
  public void unlock() {
    core.explicit().unlock();
  }

  @Override
  public Condition newCondition() {
    return core.explicit().newCondition();
  }

  /**
   * Returns the calling thread's holds. Each section that it is in counts as one, elided or not.
   */
  public int getHoldCount() {
    return core.holdCount(ThreadState.current());
  }

  public boolean isHeldByCurrentThread() {
    return core.isHeld(ThreadState.current());
  }

  /** Returns whether the caller is in a section, or any thread holds the lock for real. */
  public boolean isLocked() {
    return isHeldByCurrentThread() || mutex().isLocked();
  }

  public boolean isFair() {
    return mutex().isFair();
  }

  public boolean hasQueuedThreads() {
    return getQueueLength() > 0;
  }

  public boolean hasQueuedThread(Thread thread) {
    return mutex().hasQueued(requireNonNull(thread, "thread"));
  }

  /** Estimates how many threads are waiting to take the lock for real. */
  public int getQueueLength() {
    return mutex().queueLength();
  }

  /** As {@link ReentrantLock#hasWaiters}. */
  public boolean hasWaiters(Condition condition) {
    return getWaitQueueLength(condition) > 0;
  }

  /** As {@link ReentrantLock#getWaitQueueLength}. */
  public int getWaitQueueLength(Condition condition) {
    return CountingCondition.waitQueueLength(core, condition);
  }

  /** Sets the name that reports, events and errors use, and returns this lock. */
  public ElidedLock named(String name) {
    core.setName(name);
    return this;
  }

  public String name() {
    return core.name();
  }

  /** Returns the counts so far. */
  public Statistics statistics() {
    return new Statistics(core.snapshot());
  }

  /**
   * Returns the cache lines that aborted most sections, worst first. Empty unless the lock is on a
   * machine that traces conflicts.
   */
  public List<HotLine> hotLines() {
    return core.hotLines();
  }

  /** Returns the statistics and hot lines as text for people; its layout may change. */
  public String report() {
    return LockReport.of(core);
  }

  /**
   * Registers an {@link ElidedLockMXBean} with the platform server, as {@code
   * dev.homefree:type=ElidedLock,name="<name>"}. Closing the result removes it.
   *
   * @throws IllegalStateException if a lock of the same name is registered
   */
  public AutoCloseable registerMXBean() {
    return LockMonitor.register(core);
  }

  /** Names the lock, and ends as {@link ReentrantLock#toString} does. */
  @Override
  public String toString() {
    Thread owner = isHeldByCurrentThread() ? Thread.currentThread() : mutex().owner();
    return "ElidedLock["
        + name()
        + (owner == null ? "][Unlocked]" : "][Locked by thread " + owner.getName() + "]");
  }

  @Serial
  private Object writeReplace() throws NotSerializableException {
    if (!(core instanceof Serializable)) {
      throw new NotSerializableException(name() + " belongs to a machine");
    }
    return new Stored(core);
  }

  /** A stored format. */
  private record Stored(Object core) implements Serializable {
    @Serial
    private Object readResolve() {
      return new ElidedLock((LockCore) core);
    }
  }

  private Mutex mutex() {
    return (Mutex) core.mutex();
  }
}
