package dev.homefree.internal.base.section;

import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * The threads that wait for one lock's data to change. Writers need not say what they wrote, so a
 * plain holder wakes them too: each looks at the sleepers' locations as it leaves.
 *
 * <p>A writer stores, publishes and then reads this queue. A sleeper joins the queue and then reads
 * the data. So at least one sees the other (stress: Waking).
 */
public final class Sleepers {
  private final Queue<Sleeper> queue = new ConcurrentLinkedQueue<>();

  void add(Sleeper sleeper) {
    queue.add(sleeper);
  }

  void remove(Sleeper sleeper) {
    queue.remove(sleeper);
  }

  /** For a thread that has just published its stores. Returns whether it woke any. */
  public boolean wakeThoseWithNews() {
    if (queue.isEmpty()) {
      return false;
    }
    boolean any = false;
    for (Iterator<Sleeper> each = queue.iterator(); each.hasNext(); ) {
      Sleeper sleeper = each.next();
      if (sleeper.hasNews()) {
        sleeper.wake();
        each.remove();
        any = true;
      }
    }
    return any;
  }
}
