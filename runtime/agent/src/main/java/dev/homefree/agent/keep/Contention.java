package dev.homefree.agent.keep;

import dev.homefree.agent.boot.Peek;
import dev.homefree.agent.setup.Threads;
import dev.homefree.agent.weave.WovenSite;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Watches a lock for a moment. Making one hot costs the program compiled code, and a server has
 * many at which threads meet now and then for no loss that could be measured.
 */
final class Contention {
  private static final int LOOKS = 3;
  private static final int SAMPLES = 20;
  private static final long BETWEEN_SAMPLES = 400_000;

  // Short sections meet without anyone blocking. These many meetings a second cost a few percent.
  private static final double HANDOVERS = 100_000;
  private static final double COLLISIONS = 20_000;

  private Contention() {}

  /** Returns whether threads meet at the lock very often, or are queuing much of the time. */
  static boolean matters(WovenSite site, Object key, boolean monitor) {
    // Threads also queue for a few milliseconds whenever a holder loses its processor.
    for (int look = 0; look < LOOKS; look++) {
      if (!(monitor ? isMonitorBusy(site) : isSynchronizerBusy(site, key))) {
        return false;
      }
    }
    return true;
  }

  private static boolean isMonitorBusy(WovenSite site) {
    List<Thread> threads = Threads.all();
    int queued = 0;
    boolean seenHere = false;
    long begun = site.startMetering();
    for (int i = 0; i < SAMPLES; i++) {
      LockSupport.parkNanos(BETWEEN_SAMPLES);
      Thread blocked = firstBlocked(threads, i);
      queued += blocked != null ? 1 : 0;
      seenHere = seenHere || (blocked != null && queued >= SAMPLES / 4 && isAt(site, blocked));
    }
    return site.stopMetering(begun) > HANDOVERS || (seenHere && queued >= SAMPLES / 2);
  }

  private static boolean isSynchronizerBusy(WovenSite site, Object key) {
    int queued = 0;
    int crowded = 0;
    long begun = site.startMetering();
    for (int i = 0; i < SAMPLES; i++) {
      LockSupport.parkNanos(BETWEEN_SAMPLES);
      if (Peek.hasQueue(key)) {
        crowded++;
        queued += Peek.stateOf(key) != 0 ? 1 : 0;
      }
    }
    // A crowd stays parked even while the lock is free.
    return site.stopMetering(begun) > COLLISIONS || queued >= SAMPLES / 2 || crowded >= SAMPLES - 2;
  }

  /** Starts in a different place each time, since some may be blocked on other monitors. */
  private static @Nullable Thread firstBlocked(List<Thread> threads, int sample) {
    for (int i = 0; i < threads.size(); i++) {
      Thread thread = threads.get((i + sample * 7919) % threads.size());
      if (thread.getState() == Thread.State.BLOCKED) {
        return thread;
      }
    }
    return null;
  }

  private static boolean isAt(WovenSite site, Thread thread) {
    StackTraceElement[] stack = thread.getStackTrace();
    return stack.length > 0
        && stack[0].getClassName().replace('.', '/').equals(site.place().owner());
  }
}
