package dev.homefree.agent.keep;

import dev.homefree.agent.boot.Buffer;
import dev.homefree.agent.boot.Emulator;
import dev.homefree.agent.boot.Hooks;
import dev.homefree.agent.boot.HotLock;
import dev.homefree.agent.boot.HotLocks;
import dev.homefree.agent.boot.Mode;
import dev.homefree.agent.boot.Tuner;
import dev.homefree.agent.report.Ledger;
import dev.homefree.agent.setup.Options;
import dev.homefree.agent.weave.Place;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides which locks are hot. */
final class Table {
  /** Every hook compares its lock with each of these. */
  private static final int CAPACITY = 16;

  private static final int MOST_REMEMBERED = 64;
  private static final long MILLISECOND = 1_000_000;
  private static final long IDLE = 2000 * MILLISECOND;
  private static final long IDLE_WHEN_FULL = 300 * MILLISECOND;
  private static final long FUTILE = 3000 * MILLISECOND;
  private static final long FIRST_BAN = 5000 * MILLISECOND;
  private static final long LONGEST_BAN = 120_000 * MILLISECOND;

  /** A lock that did not pay, and is kept out for a while. */
  private record Ban(WeakReference<Object> key, long nanos, long endsAt) {}

  private final Options options;
  private final @Nullable Mode pinned;
  private final Coverage coverage;
  private final Ledger ledger;
  private final List<HotLock> hot = new ArrayList<>();
  private final Deque<Ban> bans = new ArrayDeque<>();
  private final Processors processors = Processors.ofThisMachine();
  private @Nullable EmulatedLocks machine;

  Table(Options options, @Nullable Mode pinned, Coverage coverage, Ledger ledger) {
    this.options = options;
    this.pinned = options.machine() != null ? Mode.BUFFERING : pinned;
    this.coverage = coverage;
    this.ledger = ledger;
  }

  @Nullable HotLock find(Object key, boolean monitor) {
    HotLock found = monitor ? HotLocks.monitor(key) : HotLocks.synchronizer(key);
    return found != null && found.isLive() ? found : null;
  }

  boolean hasRoomToSpare() {
    return hot.size() < CAPACITY * 3 / 4;
  }

  /**
   * Returns the lock's word, or null if it is not to have one now.
   *
   * @param preparation run just before the lock is admitted
   */
  @Nullable HotLock admit(
      Object key, boolean monitor, @Nullable Place place, Runnable preparation) {
    HotLock found = find(key, monitor);
    Ban ban = banOf(key);
    if (found != null || (ban != null && System.nanoTime() - ban.endsAt() < 0)) {
      return found;
    }
    if (options.warmup() != 0 && pinned == null && processors.areTakenByOthers()) {
      ledger.noteRefusal(
          key, place, "other programs keep the processors busy, so threads seldom run at once");
      return null;
    }
    tick(System.nanoTime());
    if (hot.size() == CAPACITY && !evictOne()) {
      ledger.noteRefusal(key, place, CAPACITY + " other locks are being elided already");
      return null;
    }
    Object era;
    String obstacle;
    do {
      // Read first: whatever could make the answer wrong starts a new era.
      era = Hooks.era;
      obstacle = monitor ? coverage.obstacleTo(key) : null;
    } while (obstacle == null && era != Hooks.era);
    if (obstacle != null) {
      ledger.noteRefusal(key, place, obstacle);
      return null;
    }
    preparation.run();
    long now = System.nanoTime();
    Tuner tuner = pinned == null ? Tuner.adaptive(now) : Tuner.pinned(pinned, now);
    HotLock admitted = new HotLock(key, monitor, era, tuner, emulator());
    admitted.yieldsToTheJit = processors.areAllOurs(now);
    ledger.noteHot(key, place, admitted);
    hot.removeIf(lock -> !lock.isLive());
    hot.add(admitted);
    HotLocks.publish(hot);
    // After publishing, since a later waiter that has no hook leaves the word odd.
    if (monitor && coverage.hasReflectiveWaiter()) {
      admitted.retire();
      ledger.noteRefusal(key, place, "a thread has called wait by reflection");
      return null;
    }
    admitted.approve();
    return admitted;
  }

  private @Nullable Emulator emulator() {
    if (machine == null && options.machine() != null) {
      machine = new EmulatedLocks(options);
    }
    return machine == null ? null : machine.newLock();
  }

  private boolean evictOne() {
    long now = System.nanoTime();
    HotLock idlest = Collections.max(hot, Comparator.comparingLong(lock -> idleFor(lock, now)));
    if (idleFor(idlest, now) < IDLE_WHEN_FULL && options.warmup() != 0) {
      return false;
    }
    idlest.retire();
    return true;
  }

  private static long idleFor(HotLock lock, long now) {
    return Math.min(now - lock.tuner().lastHeardAt(), now - lock.nestedAt());
  }

  /** Lets go of locks that are unreachable, idle or not worth it. Returns whether any is left. */
  boolean tick(long now) {
    if (Hooks.era instanceof Throwable) {
      // Its stack trace pins classes.
      Hooks.era = new Object();
    }
    for (HotLock lock : hot) {
      // Turning hot costs the program some compiled code. Threads that no longer block would starve
      // the JIT, and run that code a hundred times slower for seconds.
      lock.yieldsToTheJit = lock.tuner().isWarmingUp(now) && processors.areAllOurs(now);
      Object key = lock.get();
      if (key == null || idleFor(lock, now) > IDLE) {
        lock.retire();
      } else if (lock.tuner().futileFor(now) > FUTILE && now - lock.nestedAt() > IDLE) {
        lock.retire();
        ban(key, now);
        ledger.noteFutile(key);
      }
    }
    if (hot.removeIf(lock -> !lock.isLive())) {
      HotLocks.publish(hot);
      if (hot.isEmpty()) {
        Buffer.shed();
      }
    }
    return !hot.isEmpty();
  }

  private void ban(Object key, long now) {
    Ban earlier = banOf(key);
    long nanos = earlier == null ? FIRST_BAN : Math.min(LONGEST_BAN, 2 * earlier.nanos());
    bans.removeIf(ban -> ban.key().get() == null || ban.key().get() == key);
    if (bans.size() == MOST_REMEMBERED) {
      bans.remove();
    }
    bans.add(new Ban(new WeakReference<>(key), nanos, now + nanos));
  }

  private @Nullable Ban banOf(Object key) {
    return bans.stream().filter(ban -> ban.key().get() == key).findAny().orElse(null);
  }
}
