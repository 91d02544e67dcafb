package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Method;
import java.util.Arrays;
import jdk.internal.vm.annotation.ForceInline;
import jdk.internal.vm.annotation.Hidden;
import org.jspecify.annotations.Nullable;

/**
 * The calls that the weaver puts into other classes. While no lock is hot, a holder's hook is a
 * load and a branch.
 *
 * <p>Only branches that are settled as soon as a lock turns hot are inlined. The JIT leaves out any
 * that has not been taken, and taking it later would throw away the program's compiled code.
 */
public final class Hooks {
  /**
   * A hot lock belongs to one era, and no attempt on it commits in another. Woven code ends the era
   * by storing here, which takes no stack, when a holder's hook has overflowed: some monitor is
   * then held unseen. Volatile, so that the store comes before that holder's own.
   */
  public static volatile Object era = new Object();

  /** Set before any class is woven; volatile for threads that another agent started. */
  private static volatile @Nullable Observer observer;

  private Hooks() {}

  public static void observe(Observer value) {
    observer = value;
  }

  /** Follows a {@code monitorenter}. Returns the token for {@link #leaving}. */
  @ForceInline
  public static @Nullable Object entered(Object monitor) {
    HotLock hot = HotLocks.monitor(monitor);
    return hot != null && hot.hold() ? hot : null;
  }

  /** As {@link #entered(Object)}, where contention is worth knowing about. */
  @ForceInline
  public static @Nullable Object entered(Object monitor, int site) {
    if (Site.EAGER || (Peek.isInflated(monitor) && Site.byId(site).mayHaveChangedHands())) {
      Site.byId(site).sawInflated(monitor);
    }
    return entered(monitor);
  }

  /** Precedes a {@code monitorexit}. */
  @ForceInline
  public static void leaving(@Nullable Object token) {
    if (token != null) {
      ((HotLock) token).release();
    }
  }

  /** Called as a JDK lock gains its exclusive owner, or is about to lose it. */
  @ForceInline
  public static void ownerChanged(Object synchronizer, @Nullable Thread owner) {
    HotLock hot = HotLocks.synchronizer(synchronizer);
    if (hot != null) {
      if (owner != null) {
        hot.hold();
      } else {
        hot.release();
      }
    }
  }

  /** Stands for {@link Object#wait()}. */
  @Hidden
  @SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
  public static void await(Object monitor) throws InterruptedException {
    boolean held = beforeWait(monitor);
    try {
      monitor.wait();
    } finally {
      try {
        afterWait(monitor, held);
      } catch (StackOverflowError overflow) {
        era = overflow;
      }
    }
  }

  @Hidden
  @SuppressWarnings("WaitNotInLoop")
  public static void await(Object monitor, long millis) throws InterruptedException {
    boolean held = beforeWait(monitor);
    try {
      monitor.wait(millis);
    } finally {
      try {
        afterWait(monitor, held);
      } catch (StackOverflowError overflow) {
        era = overflow;
      }
    }
  }

  @Hidden
  @SuppressWarnings("WaitNotInLoop")
  public static void await(Object monitor, long millis, int nanos) throws InterruptedException {
    boolean held = beforeWait(monitor);
    try {
      monitor.wait(millis, nanos);
    } finally {
      try {
        afterWait(monitor, held);
      } catch (StackOverflowError overflow) {
        era = overflow;
      }
    }
  }

  private static boolean beforeWait(@Nullable Object monitor) {
    if (monitor == null || !Thread.holdsLock(monitor)) {
      return false;
    }
    leaving(HotLocks.monitor(monitor));
    return true;
  }

  /** The lock may have turned hot meanwhile, so it is looked up again. */
  private static void afterWait(Object monitor, boolean held) {
    if (held) {
      entered(monitor);
    }
  }

  /**
   * Precedes a {@code monitorenter}, or a call that may lock its receiver. Returns null if the
   * original code is to run.
   */
  @ForceInline
  public static @Nullable Attempt beforeMonitor(@Nullable Object monitor, int site) {
    HotLock hot = HotLocks.monitor(monitor);
    return hot == null ? null : Attempt.prepare(hot, site);
  }

  /** The same before {@code lock()} or one of its relatives. */
  @ForceInline
  public static @Nullable Attempt beforeLock(@Nullable Object lock, int site) {
    Object synchronizer = Peek.synchronizerOf(lock);
    if (synchronizer == null) {
      return null;
    }
    HotLock hot = HotLocks.synchronizer(synchronizer);
    if (hot != null) {
      return Attempt.prepare(hot, site);
    }
    if (Site.EAGER || Peek.stateOf(synchronizer) != 0) {
      Site.byId(site).sawBusy(synchronizer);
    }
    return null;
  }

  /** The same before a call that was seen to return with a lock held. */
  @ForceInline
  public static @Nullable Attempt beforeHelper(int site) {
    HotLock hot = Site.byId(site).expectedLock();
    return hot == null ? null : Attempt.prepare(hot, site);
  }

  /** Follows a hook that returned an attempt, at a site that has one of the {@link Doors}. */
  @ForceInline
  public static MethodHandle entry(int site) {
    return Doors.entry(site);
  }

  /** Called with the methods that reflection is about to show. */
  public static void reflected(Class<?> type, Method[] methods) {
    requireNonNull(observer).reflected(type, methods);
  }

  /** Called with what any Java agent has made of a class. */
  public static void transformed(
      byte @Nullable [] result,
      Object agent,
      @Nullable ClassLoader loader,
      @Nullable String name,
      byte[] given,
      boolean repeatable) {
    if (result != null && repeatable && !Arrays.equals(result, given)) {
      requireNonNull(observer).altered(agent, loader, name, result);
    }
  }
}
