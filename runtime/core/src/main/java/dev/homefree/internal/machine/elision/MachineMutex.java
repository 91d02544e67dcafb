package dev.homefree.internal.machine.elision;

import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import dev.homefree.internal.base.section.ExplicitHolds;
import dev.homefree.internal.base.section.LockCondition;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.Mutex;
import dev.homefree.internal.base.section.PerThread;
import dev.homefree.internal.base.section.SignalOrder;
import dev.homefree.internal.base.section.Sleeper;
import dev.homefree.internal.base.section.Sleepers;
import dev.homefree.internal.machine.cache.Blocker;
import dev.homefree.internal.machine.cache.Board;
import dev.homefree.internal.machine.cache.MachineCpu;
import dev.homefree.internal.machine.cache.Timing;
import dev.homefree.internal.machine.clock.Strand;
import dev.homefree.machine.BaseLock;
import java.lang.invoke.VarHandle;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/**
 * A base lock, taken for real.
 *
 * <p>A thread cannot leave a queue lock's queue, so one that may have to give up, on a time-out or
 * an interrupt, never joins it. It takes the gate and waits for the lock to fall free. Later
 * arrivals wait at the gate, so the queue does drain and the waiter is served in about its turn.
 */
public final class MachineMutex implements Mutex {
  /** A thread's processor and its side of the base lock. */
  public record Client(MachineCpu cpu, BaseLock.Contender contender, Thread thread) {}

  /** Two locks over one base lock would deadlock when nested. Guarded by itself. */
  private static final Set<BaseLock> BASES_IN_USE = Collections.newSetFromMap(new WeakHashMap<>());

  final Blocker blocker = new Blocker();

  final Board board;
  private final BaseLock base;
  private final HoldListener listener;
  private final PerThread<Client> clients;
  private final PerThread<Client> outsiders = new PerThread<>(this::newClient);
  private final Gate gate;
  private final Sleepers sleepers = new Sleepers();
  private final SignalOrder signalled = new SignalOrder();

  /** Written under the lock. A thread finds itself here exactly when it has explicit holds. */
  private @Nullable Thread explicitOwner;

  private int explicitHolds;

  /**
   * Written after acquiring and cleared before releasing. Volatile for the sake of {@link
   * #isLocked}, which must not read the lock's line and so disturb what it observes.
   */
  private volatile @Nullable Client holder;

  public MachineMutex(Board board, BaseLock base, HoldListener listener) {
    synchronized (BASES_IN_USE) {
      if (!BASES_IN_USE.add(base)) {
        throw new IllegalStateException(
            "this base lock already serves another lock; make a new one");
      }
    }
    this.listener = listener;
    this.board = board;
    this.base = base;
    this.gate = new Gate(board);
    this.clients = new PerThread<>(() -> clientOf(board.cpu()));
  }

  /** A class initializer may need the lock while its thread's own processor is doomed. */
  Client client() {
    Client own = clients.get();
    Client client = own.cpu().processor().isDoomed() ? newClient() : own;
    client.cpu().waiting().onBehalfOf(blocker);
    return client;
  }

  /** Returns a client on a processor of its own. */
  private Client newClient() {
    return clientOf(board.newCpu());
  }

  /** Returns the calling thread's client for use while its own processor is in a transaction. */
  public Client outsider() {
    Client client = outsiders.get();
    client.cpu().waiting().onBehalfOf(blocker);
    return client;
  }

  public boolean tryLockFromOutside() {
    return tryLockAs(outsider());
  }

  public boolean isHeldFromOutside() {
    return outsider().equals(holder);
  }

  Condition newConditionOf(LockCore lock) {
    Timing timing = board.timing;
    return timing == null
        ? new LockCondition(lock, signalled)
        : new SimulatedCondition(lock, timing.scheduler);
  }

  private Client clientOf(MachineCpu cpu) {
    return new Client(cpu, base.newContender(cpu), Thread.currentThread());
  }

  public boolean isFree(Tx tx) {
    return base.isFree(tx);
  }

  /** Waits for the lock to be free, without that becoming part of the caller's transaction. */
  boolean observeFree(long nanos) {
    MachineCpu observer = board.newCpu();
    observer.waiting().onBehalfOf(blocker);
    return observer.waiting().awaitFor(() -> base.isFree(observer.tx()), nanos);
  }

  public void letImpatientWaitersPass() {
    signalled.pass();
    gate.pass();
  }

  void acquiredBy(Client client) {
    holder = client;
    blocker.setOwner(client.thread());
    client.cpu().noteHolding(true);
    listener.acquired();
  }

  @Override
  public void lock() {
    Client client = client();
    letImpatientWaitersPass();
    client.contender().prepare();
    client.contender().acquire();
    acquiredBy(client);
  }

  @Override
  public boolean tryLock() {
    return tryLockAs(client());
  }

  private boolean tryLockAs(Client client) {
    boolean acquired = client.contender().tryAcquire();
    if (acquired) {
      acquiredBy(client);
    }
    return acquired;
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    while (!tryLock(Long.MAX_VALUE, TimeUnit.NANOSECONDS)) {
      // Three centuries have passed.
    }
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    long nanos = unit.toNanos(time);
    long start = board.nanoTime();
    if (!gate.tryClose(nanos)) {
      return false;
    }
    try {
      MachineCpu cpu = client().cpu();
      while (!tryLock()) {
        long left = Math.max(nanos, 0) - (board.nanoTime() - start);
        boolean free = left > 0 && cpu.waiting().awaitFor(() -> base.isFree(cpu.tx()), left);
        ExplicitHolds.checkInterrupt();
        if (!free) {
          return false;
        }
      }
      return true;
    } finally {
      gate.open();
    }
  }

  @Override
  public void unlock() {
    Client client = requireNonNull(holder);
    holder = null;
    blocker.setOwner(null);
    client.cpu().noteHolding(false);
    listener.releasing(client.cpu());
    client.contender().release();
    // A section that is about to wait on a condition must not sleep on its core.
    client.cpu().processor().lease().giveBack();
    wakeSleepers();
  }

  /** For a thread whose stores are in memory. */
  void wakeSleepers() {
    // Keeps those stores before the look at the queue.
    VarHandle.fullFence();
    if (sleepers.wakeThoseWithNews()) {
      board.signal();
    }
  }

  @Override
  public Sleepers sleepers() {
    return sleepers;
  }

  @Override
  public void sleep(Sleeper sleeper, long nanos) {
    Strand strand = board.strand();
    if (strand == null) {
      sleeper.park(nanos);
    } else {
      strand.await(
          sleeper::isWoken,
          strand.after(Timing.nanosToCycles(nanos)),
          true,
          "a change to what it read before it retried");
    }
  }

  @Override
  public long nanoTime() {
    return board.nanoTime();
  }

  @Override
  public Object machine() {
    return board;
  }

  @Override
  public boolean isLocked() {
    return holder != null;
  }

  @Override
  public boolean isFair() {
    return base.isFair();
  }

  @Override
  public int explicitHolds() {
    return explicitOwner == Thread.currentThread() ? explicitHolds : 0;
  }

  @Override
  public void setExplicitHolds(int count) {
    explicitHolds = count;
    explicitOwner = count > 0 ? Thread.currentThread() : null;
  }

  @Override
  public @Nullable Thread owner() {
    Client client = holder;
    return client == null ? null : client.thread();
  }

  @Override
  public int queueLength() {
    return queuedThreads().size();
  }

  @Override
  public boolean hasQueued(Thread thread) {
    return queuedThreads().contains(thread);
  }

  private Set<Thread> queuedThreads() {
    Set<Thread> threads = new HashSet<>(blocker.sleepingThreads());
    threads.addAll(gate.queuedThreads());
    threads.addAll(signalled.threads());
    return threads;
  }
}
