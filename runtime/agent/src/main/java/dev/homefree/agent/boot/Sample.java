package dev.homefree.agent.boot;

import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * A section that the {@link Sampler} chose. It does the housekeeping, tries a route that is
 * resting, and tells the tuner and the report how it went. Confined to its thread.
 */
@Contended
final class Sample {
  private static final long LONGEST_MOUNT = 5_000_000;

  private final Sampler sampler;

  /** How many sections it stands for; zero unless one is being sampled. */
  private int weight;

  private long mountedAt;

  Sample(Sampler sampler) {
    this.sampler = sampler;
  }

  @ForceInline
  boolean isOpen() {
    return weight != 0;
  }

  @ForceInline
  void close() {
    weight = 0;
  }

  /** Opens the sample. Returns false, having closed it, if the section is to take the lock. */
  @DontInline
  boolean admits(int standsFor, HotLock hot, Route route) {
    weight = standsFor;
    try {
      keepHouse(hot, route);
      if (hot.mode == Mode.LOCKING || !hot.isOpen()) {
        conclude(hot, route, Outcome.PASSED, null);
      } else if (route.getReady()) {
        return true;
      } else if (route.isClosed()) {
        conclude(hot, route, Outcome.REFUSED, route.lastReason);
        if (route.site.blocks) {
          Patience.beforeAcquiring(hot);
        }
      } else {
        conclude(hot, route, Outcome.UNREADY, null);
      }
    } catch (OutOfMemoryError notThePrograms) {
      close();
    }
    return false;
  }

  private void keepHouse(HotLock hot, Route route) {
    hot.knock();
    Object key = hot.get();
    if (route.isClosed() && route.site.listening && key != null) {
      // The site may be one that only its callers can elide.
      route.site.tell(key, hot.isMonitor());
    }
    if (Peek.isOnVirtualThread()) {
      shareCarrier();
    } else if (hot.yieldsToTheJit) {
      Patience.giveWay();
    }
  }

  /** A virtual thread that polled under the lock used to block at times, and let others run. */
  private void shareCarrier() {
    long now = System.nanoTime();
    if (mountedAt == 0) {
      mountedAt = now;
    } else if (now - mountedAt < LONGEST_MOUNT) {
      Patience.giveWay();
    } else {
      mountedAt = 0;
      Patience.unmount();
    }
  }

  @DontInline
  void elided(HotLock hot, Route route, boolean retried) {
    if (route.isResting()) {
      // The sections that this one stands for did not try.
      conclude(hot, route, route.lastRefusal, route.lastReason);
    } else {
      conclude(hot, route, retried ? Outcome.DELAYED : Outcome.ELIDED, null);
    }
    route.learn(false);
  }

  void locked(HotLock hot, Route route, Outcome failure, @Nullable String reason) {
    if (failure == Outcome.WROTE || failure == Outcome.REFUSED) {
      route.lastRefusal = failure;
      route.hasWritten |= failure == Outcome.WROTE;
      route.lastReason = reason;
      route.learn(true);
      conclude(hot, route, failure, reason);
    } else {
      conclude(hot, route, hot.isHeldByCurrentThread() ? Outcome.PASSED : failure, null);
    }
  }

  @DontInline
  private void conclude(HotLock hot, Route route, Outcome outcome, @Nullable String why) {
    long now = System.nanoTime();
    sampler.sampled(now);
    if (outcome == Outcome.WROTE) {
      hot.timeNextHold();
    }
    hot.tuner.hear(outcome, weight, now);
    hot.followTuner();
    route.site.count(hot, outcome, why, weight);
    close();
  }
}
