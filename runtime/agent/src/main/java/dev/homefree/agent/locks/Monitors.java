package dev.homefree.agent.locks;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;

/** The monitor operations of woven code, on objects whose monitors have been replaced. */
@SuppressWarnings("WaitNotInLoop") // The loop is the caller's.
public final class Monitors {
  private static final int MAX_NANOS = 999_999;

  /** For a lock field that reflection has filled with some other object. Guarded by itself. */
  private static final Map<Object, Monitor> STRAYS = new WeakHashMap<>();

  private Monitors() {}

  public static Lock lockOf(Object object) {
    return of(object).lock;
  }

  public static boolean holdsLock(Object object) {
    return of(object).lock.isHeldByCurrentThread();
  }

  public static void waitOn(Object object) throws InterruptedException {
    of(object).waiters().await();
  }

  public static void waitOn(Object object, long millis) throws InterruptedException {
    if (millis < 0) {
      throw new IllegalArgumentException("timeout value is negative");
    }
    if (millis == 0) {
      waitOn(object);
    } else {
      boolean unused = of(object).waiters().await(millis, TimeUnit.MILLISECONDS);
    }
  }

  public static void waitOn(Object object, long millis, int nanos) throws InterruptedException {
    if (nanos < 0 || nanos > MAX_NANOS) {
      throw new IllegalArgumentException("nanosecond timeout value out of range");
    }
    waitOn(object, nanos > 0 && millis >= 0 && millis < Long.MAX_VALUE ? millis + 1 : millis);
  }

  public static void notifyOn(Object object) {
    of(object).waiters().signal();
  }

  public static void notifyAllOn(Object object) {
    of(object).waiters().signalAll();
  }

  private static Monitor of(Object object) {
    if (object instanceof Monitor monitor) {
      return monitor;
    }
    if (object instanceof MonitorOwner owner) {
      Monitor monitor = owner.homefreeMonitor();
      return monitor != null && monitor.owner == owner ? monitor : attach(owner);
    }
    synchronized (STRAYS) {
      return STRAYS.computeIfAbsent(requireNonNull(object), stray -> new Monitor());
    }
  }

  /** Nothing else uses the owner's real monitor any more. */
  private static Monitor attach(MonitorOwner owner) {
    synchronized (owner) {
      Monitor monitor = owner.homefreeMonitor();
      if (monitor == null || monitor.owner != owner) {
        monitor = new Monitor(owner);
        owner.homefreeMonitor(monitor);
      }
      return monitor;
    }
  }
}
