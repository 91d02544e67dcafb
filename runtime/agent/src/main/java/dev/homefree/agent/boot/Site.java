package dev.homefree.agent.boot;

import java.lang.invoke.VarHandle;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** One place where included code takes a lock. It holds no class strongly. */
public abstract class Site {
  /** How often a lock must be found contended; set by the agent before this class is used. */
  private static final int WARMUP = Settings.warmup;

  /** Whether a lock turns hot at its first use. */
  static final boolean EAGER = WARMUP == 0;

  /** Whether every section is counted. */
  static final boolean EXACT = Settings.exact;

  private static final long FORGET_NANOS = 2_000_000_000L;

  /** By a hash of the monitor's class, the last thread to enter an inflated one. Racy hints. */
  private static final long[] LAST_ENTERED = new long[256];

  /**
   * Indexed by id. An element is set before its class is defined, and that orders it before any
   * use.
   */
  private static Site[] all = new Site[0];

  public final int id;
  public final Route polling;
  public final Route tracked;

  /** Cleared when the agent has been told of contention, until it wants to hear again. Advice. */
  public volatile boolean listening = true;

  /** Set while the agent measures the contention here. Advice. */
  private volatile boolean metering;

  /** How often the lock was found held, or in new hands, meanwhile. Racy, and so a lower bound. */
  private int metered;

  /** Whether the section takes its lock by waiting for as long as it takes. */
  final boolean blocks;

  private volatile @Nullable HotLock expected;

  // Racy; a lost update only delays elision.
  private int slot;
  private int collisions;
  private long countingSince;

  protected Site(int id, boolean blocks) {
    this.id = id;
    this.blocks = blocks;
    polling = new Route(this, false);
    tracked = new Route(this, true);
  }

  /** Publishes the array, whose owner goes on to fill it. */
  public static void publish(Site[] sites) {
    // Keeps the copied elements before the reference, for threads that are using older sites.
    VarHandle.releaseFence();
    all = sites;
  }

  @ForceInline
  static Site byId(int id) {
    Site constant = Doors.site(id);
    return constant != null ? constant : all[id];
  }

  /** Asks that the lock be made hot. Called by any thread, with any locks held; must not block. */
  protected abstract void nominate(Object key, boolean monitor);

  /** The same for a lock that this site's section takes inside its own. */
  protected abstract void nominateNested(Object key, boolean monitor);

  /** Asks for the route's code. */
  protected abstract void requestCode(Route route);

  /** Takes a sample, for the report. */
  protected abstract void count(HotLock hot, Outcome outcome, @Nullable String reason, int weight);

  /** For a call to a helper, sets the lock that the helper was last seen to take. */
  public final void expect(HotLock hot) {
    expected = hot;
  }

  public final boolean expectsALock() {
    return expectedLock() != null;
  }

  final @Nullable HotLock expectedLock() {
    HotLock hot = expected;
    return hot != null && hot.isLive() ? hot : null;
  }

  /** A monitor stays inflated for a while, so only a change of thread counts as contention. */
  @ForceInline
  final boolean mayHaveChangedHands() {
    return LAST_ENTERED[slot & (LAST_ENTERED.length - 1)] != Peek.threadId();
  }

  @DontInline
  final void sawInflated(Object monitor) {
    if (HotLocks.monitor(monitor) != null && !(listening && polling.isClosed())) {
      return;
    }
    int ofClass = System.identityHashCode(monitor.getClass());
    if (slot != ofClass) {
      slot = ofClass;
    }
    if (EAGER || mayHaveChangedHands()) {
      LAST_ENTERED[ofClass & (LAST_ENTERED.length - 1)] = Peek.threadId();
      if (listening) {
        collide(monitor, true);
      } else if (metering) {
        metered++;
      }
    }
  }

  @DontInline
  final void sawBusy(Object synchronizer) {
    if (listening && (EAGER || Peek.ownerOf(synchronizer) != Thread.currentThread())) {
      collide(synchronizer, false);
    } else if (metering && Peek.ownerOf(synchronizer) != Thread.currentThread()) {
      metered++;
    }
  }

  @DontInline
  private void collide(Object key, boolean monitor) {
    long now = System.nanoTime();
    if (collisions == 0 || now - countingSince > FORGET_NANOS) {
      countingSince = now;
      collisions = 0;
    }
    if (++collisions >= WARMUP) {
      collisions = 0;
      tell(key, monitor);
    }
  }

  final void tell(Object key, boolean monitor) {
    listening = false;
    try {
      nominate(key, monitor);
    } catch (VirtualMachineError outOfStackOrHeap) {
      listening = true;
    }
  }

  public final long startMetering() {
    metered = 0;
    metering = true;
    return System.nanoTime();
  }

  /** Returns the meetings a second. */
  public final double stopMetering(long begun) {
    metering = false;
    return metered * 1e9 / (System.nanoTime() - begun);
  }
}
