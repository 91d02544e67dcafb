package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** What a copy does in place of taking or releasing a lock. */
public final class Locking {
  private Locking() {}

  @ForceInline
  public static void enter(Object monitor, Attempt attempt) {
    acquire(requireNonNull(monitor), true, attempt);
  }

  @ForceInline
  public static void exit(Object monitor, Attempt attempt) {
    release(requireNonNull(monitor), true, attempt);
  }

  @ForceInline
  public static void lock(Object lock, Attempt attempt) {
    acquire(requireNonNull(Peek.synchronizerOf(lock)), false, attempt);
  }

  @ForceInline
  public static void lockInterruptibly(Object lock, Attempt attempt) {
    if (Memory.isInterrupted(Thread.currentThread())) {
      attempt.refuse("is interrupted");
    }
    lock(lock, attempt);
  }

  @ForceInline
  public static boolean tryLock(Object lock, Attempt attempt) {
    lock(lock, attempt);
    return true;
  }

  @ForceInline
  public static boolean tryLock(Object lock, long time, Object unit, Attempt attempt) {
    requireNonNull(unit);
    lockInterruptibly(lock, attempt);
    return true;
  }

  @ForceInline
  public static void unlock(Object lock, Attempt attempt) {
    release(requireNonNull(Peek.synchronizerOf(lock)), false, attempt);
  }

  @ForceInline
  private static void acquire(Object key, boolean monitor, Attempt attempt) {
    if (isRoot(key, monitor, attempt)) {
      attempt.root.holds++;
    } else if (!monitor || !attempt.fresh.contains(key)) {
      acquireNested(key, monitor, attempt);
    }
  }

  @ForceInline
  private static void release(Object key, boolean monitor, Attempt attempt) {
    Subscription stake =
        isRoot(key, monitor, attempt) ? attempt.root : attempt.nesting.find(key, monitor);
    if (stake != null && stake.holds > 0) {
      stake.holds--;
    } else if (!monitor || !attempt.fresh.contains(key)) {
      attempt.refuse("releases a lock that it did not take");
    }
  }

  @ForceInline
  private static boolean isRoot(Object key, boolean monitor, Attempt attempt) {
    HotLock hot = attempt.root.hot;
    return hot.guards(key) && hot.isMonitor() == monitor;
  }

  private static void acquireNested(Object key, boolean monitor, Attempt attempt) {
    Subscription stake = attempt.nesting.find(key, monitor);
    if (stake == null) {
      stake = subscribe(key, monitor, attempt);
    }
    if (stake != null) {
      stake.holds++;
    }
  }

  private static @Nullable Subscription subscribe(Object key, boolean monitor, Attempt attempt) {
    HotLock hot = monitor ? HotLocks.monitor(key) : HotLocks.synchronizer(key);
    if (attempt.buffer != null) {
      attempt.refuse("writes, and takes another lock");
      return null;
    }
    if (hot == null || !hot.isOpen() || !hot.isLive() || hot.isHeldByCurrentThread()) {
      if (hot != null) {
        hot.knock();
      } else if (attempt.isSampled()) {
        attempt.route().site.nominateNested(key, monitor);
      }
      attempt.refuse("takes another lock");
      return null;
    }
    attempt.involve();
    attempt.onlyShares = false;
    Subscription stake = attempt.nesting.add(hot);
    if (stake == null) {
      attempt.refuse("takes many other locks");
    } else if (!stake.start()) {
      attempt.collide();
    }
    return stake;
  }
}
