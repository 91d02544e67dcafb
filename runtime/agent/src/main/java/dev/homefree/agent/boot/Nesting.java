package dev.homefree.agent.boot;

import java.util.Arrays;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * The other locks that an attempt has passed through. Each must stay unchanged until the whole
 * section ends, so that all of it can be taken to have happened at one instant.
 */
@Contended
final class Nesting {
  private static final int MOST = 4;
  private static final Subscription[] NONE = {};

  private Subscription[] locks = NONE;
  private int count;

  /** Returns the attempt's stake in the lock, if it has one. */
  @Nullable Subscription find(Object key, boolean monitor) {
    for (int i = 0; i < count; i++) {
      if (locks[i].hot.isMonitor() == monitor && locks[i].hot.guards(key)) {
        return locks[i];
      }
    }
    return null;
  }

  /** Returns a stake that is yet to be started, or null if there are too many. */
  @Nullable Subscription add(HotLock hot) {
    if (count == MOST) {
      return null;
    }
    if (count == locks.length) {
      Subscription[] more = Arrays.copyOf(locks, count + 1);
      more[count] = new Subscription();
      locks = more;
    }
    locks[count].bind(hot);
    return locks[count++];
  }

  int size() {
    return count;
  }

  Subscription get(int index) {
    return locks[index];
  }

  @ForceInline
  boolean stands() {
    return count == 0 || allStand();
  }

  private boolean allStand() {
    for (int i = 0; i < count; i++) {
      if (!locks[i].stands()) {
        return false;
      }
    }
    return true;
  }

  @ForceInline
  boolean holdsAny() {
    return count != 0 && anyHeld();
  }

  private boolean anyHeld() {
    for (int i = 0; i < count; i++) {
      if (locks[i].holds != 0) {
        return true;
      }
    }
    return false;
  }

  /** Keeps these locks in the table, though they may have no sections of their own. */
  void noteUse() {
    for (int i = 0; i < count; i++) {
      locks[i].hot.noteNested(System.nanoTime());
    }
  }

  @ForceInline
  void clear() {
    count = 0;
  }
}
