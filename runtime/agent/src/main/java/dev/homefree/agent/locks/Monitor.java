package dev.homefree.agent.locks;

import dev.homefree.agent.setup.Installation;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** What stands in for an object's monitor. A private lock object is itself replaced by one. */
public final class Monitor {
  /** The object served, so that its clone, which copies the field, can tell. */
  final @Nullable Object owner;

  final ReentrantLock lock =
      Installation.options().machine() == null
          ? new ElidingReentrantLock()
          : new MachineReentrantLock();

  /** Guarded by the lock. */
  private @Nullable Condition waiters;

  public Monitor() {
    this(null);
  }

  Monitor(@Nullable Object owner) {
    this.owner = owner;
  }

  Condition waiters() {
    if (!lock.isHeldByCurrentThread()) {
      throw new IllegalMonitorStateException("current thread is not owner");
    }
    if (waiters == null) {
      waiters = lock.newCondition();
    }
    return waiters;
  }
}
