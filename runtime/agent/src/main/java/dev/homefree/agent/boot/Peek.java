package dev.homefree.agent.boot;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import jdk.internal.misc.Unsafe;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * Looks at state that the JDK keeps to itself, without running any code that could be overridden.
 */
public final class Peek {
  private static final Unsafe UNSAFE = Unsafe.getUnsafe();

  private static final long THREAD_ID = UNSAFE.objectFieldOffset(Thread.class, "tid");
  private static final long EXCLUSIVE_SYNC = UNSAFE.objectFieldOffset(ReentrantLock.class, "sync");
  private static final long SHARED_SYNC =
      UNSAFE.objectFieldOffset(ReentrantReadWriteLock.ReadLock.class, "sync");
  private static final long INT_STATE =
      UNSAFE.objectFieldOffset(AbstractQueuedSynchronizer.class, "state");
  private static final long LONG_STATE =
      UNSAFE.objectFieldOffset(AbstractQueuedLongSynchronizer.class, "state");
  private static final long OWNER =
      UNSAFE.objectFieldOffset(AbstractOwnableSynchronizer.class, "exclusiveOwnerThread");

  private static final long MODIFIERS = UNSAFE.objectFieldOffset(Method.class, "modifiers");

  private static final @Nullable Class<?> VIRTUAL_THREAD =
      Class.forName(Object.class.getModule(), "java.lang.VirtualThread");

  private static final long LOCK_BITS = 0b11;
  private static final long INFLATED = 0b10;

  private Peek() {}

  /** Gives a method that was turned into a block its modifier back, as far as reflection sees. */
  public static void markSynchronized(Method method) {
    UNSAFE.putInt(method, MODIFIERS, method.getModifiers() | Modifier.SYNCHRONIZED);
  }

  static long threadId() {
    return UNSAFE.getLong(Thread.currentThread(), THREAD_ID);
  }

  static boolean isOnVirtualThread() {
    return Thread.currentThread().getClass() == VIRTUAL_THREAD;
  }

  /** HotSpot inflates a monitor when it is contended or waited on. Only ever a hint. */
  @ForceInline
  static boolean isInflated(Object monitor) {
    return (UNSAFE.getLong(monitor, 0L) & LOCK_BITS) == INFLATED;
  }

  /** Returns what is behind a lock that can be elided, and otherwise null. */
  @ForceInline
  static @Nullable Object synchronizerOf(@Nullable Object lock) {
    if (lock instanceof ReentrantLock) {
      return UNSAFE.getReference(lock, EXCLUSIVE_SYNC);
    }
    return lock instanceof ReentrantReadWriteLock.ReadLock
        ? UNSAFE.getReference(lock, SHARED_SYNC)
        : null;
  }

  /** Zero if nobody holds the lock. A read-write lock counts its write holds in the low bits. */
  public static long stateOf(Object synchronizer) {
    return synchronizer instanceof AbstractQueuedSynchronizer
        ? UNSAFE.getIntVolatile(synchronizer, INT_STATE)
        : UNSAFE.getLongVolatile(synchronizer, LONG_STATE);
  }

  static @Nullable Object ownerOf(Object synchronizer) {
    return UNSAFE.getReferenceVolatile(synchronizer, OWNER);
  }

  public static boolean hasQueue(@Nullable Object synchronizer) {
    return synchronizer instanceof AbstractQueuedSynchronizer narrow
        ? narrow.hasQueuedThreads()
        : synchronizer instanceof AbstractQueuedLongSynchronizer wide && wide.hasQueuedThreads();
  }
}
