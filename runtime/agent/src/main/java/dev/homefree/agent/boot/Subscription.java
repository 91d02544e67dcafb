package dev.homefree.agent.boot;

import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** An attempt's stake in one hot lock. Confined to the attempt's thread. */
@Contended
@SuppressWarnings("NullAway.Init") // The lock is set before any use.
final class Subscription {
  HotLock hot;
  long version;

  /** How many holds the program believes that it has taken. */
  int holds;

  private Watch[] watches = Watch.NONE;

  /** How far down the watches the attempt has read; zero if it relies on none. */
  private int cursor;

  @ForceInline
  void bind(HotLock lock) {
    // References are stored only when they change, to spare the collector's barrier.
    if (hot != lock) {
      hot = lock;
    }
  }

  /**
   * As {@link #start} after {@link #rest}, on a lock that is not fair. Nonzero if that will not do.
   */
  @ForceInline
  long startPlainly() {
    HotLock lock = hot;
    long seen = lock.version();
    version = seen;
    return (seen & 1) | lock.watches.length;
  }

  /** Zero if the word has not moved, and every hold was released. The caller has fenced. */
  @ForceInline
  long endPlainly() {
    return (hot.version() ^ version) | holds;
  }

  @ForceInline
  void rest() {
    holds = 0;
    cursor = 0;
    if (watches != Watch.NONE) {
      watches = Watch.NONE;
    }
  }

  boolean isWatching() {
    return cursor != 0;
  }

  /** Stands for acquiring the lock. Returns false if that would not succeed at once. */
  @ForceInline
  boolean start() {
    HotLock lock = hot;
    holds = 0;
    cursor = 0;
    version = lock.version();
    if (HotLock.isHeld(version) || (lock.fair && Peek.hasQueue(lock.get()))) {
      return false;
    }
    Watch[] current = lock.watches;
    if (current.length != 0 && !Watch.allHold(current)) {
      current = renew(null);
    }
    if (watches != current) {
      watches = current;
    }
    return true;
  }

  /** The caller has fenced, so that this comes after its loads. */
  @ForceInline
  boolean stands() {
    HotLock lock = hot;
    return lock.version() == version && lock.isLive() && (cursor == 0 || lock.watches == watches);
  }

  /** Returns whether the watches vouch for a value just read. If not, they will next time. */
  boolean admits(
      Object base, long offset, int size, long bits, @Nullable Object reference, Route route) {
    Watch[] list = watches;
    for (int i = cursor; i < list.length; i++) {
      if (list[i].isAt(base, offset)) {
        cursor = i + 1;
        if (list[i].saw(bits, reference)) {
          return true;
        }
        renew(null);
        return false;
      }
    }
    if (list.length == Watch.MOST) {
      route.unwatchable = true;
      hot.watches = new Watch[0];
    } else if (!route.unwatchable) {
      renew(new Watch(base, offset, size));
    }
    return false;
  }

  /** Threads that race may undo each other's additions, which are then made again. */
  @DontInline
  private Watch[] renew(@Nullable Watch extra) {
    Watch[] old = hot.watches;
    Watch[] renewed = Watch.renewed(old, old.length < Watch.MOST ? extra : null);
    hot.watches = renewed;
    return renewed;
  }
}
