package dev.homefree.internal.base.section;

import dev.homefree.internal.base.memory.Location;
import dev.homefree.internal.base.memory.WriteBuffer;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A thread that has retried, with the values that made it. */
public final class Sleeper {
  private final Thread thread = Thread.currentThread();

  // Published by the queue of sleepers, and never changed.
  private final Location[] locations;
  private final long[] bits;
  private final @Nullable Object[] refs;

  /** It orders nothing: the thread's next attempt synchronizes through the lock. */
  private volatile boolean woken;

  Sleeper(WriteBuffer seen) {
    locations = new Location[seen.size()];
    bits = new long[locations.length];
    refs = new Object[locations.length];
    for (int entry = 0; entry < locations.length; entry++) {
      locations[entry] = seen.locationAt(entry);
      bits[entry] = seen.bitsAt(entry);
      refs[entry] = seen.refAt(entry);
    }
  }

  /**
   * A racy look. It may see a later writer's values, and that writer will look again when it has
   * finished.
   */
  boolean hasNews() {
    for (int entry = 0; entry < locations.length; entry++) {
      if (!locations[entry].holds(bits[entry], refs[entry])) {
        return true;
      }
    }
    return false;
  }

  public boolean isWoken() {
    return woken;
  }

  void wake() {
    if (!woken) {
      woken = true;
      LockSupport.unpark(thread);
    }
  }

  public void park(long nanos) {
    long start = System.nanoTime();
    for (long left = nanos;
        !woken && left > 0 && !thread.isInterrupted();
        left = nanos - (System.nanoTime() - start)) {
      if (nanos == Long.MAX_VALUE) {
        LockSupport.park(this);
      } else {
        LockSupport.parkNanos(this, left);
      }
    }
  }
}
