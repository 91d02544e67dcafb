package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.VarHandle;
import jdk.internal.vm.annotation.Contended;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/**
 * A thread's attempt to run a section without its lock.
 *
 * <p>An attempt runs copies of the program's methods. They change nothing but objects that they
 * made, and contain none of the program's handlers, so an attempt can always be dropped and the
 * original code run in its place. One that fails sets {@link #failed}, and its copies return at
 * once; nothing is thrown. Woven code calls {@link #prepare} and then the {@link #entry}, which
 * calls {@link #start}, and then {@link #commit} and {@link #retry} in turn.
 *
 * <p>All fields are confined to the thread.
 */
@Contended
public final class Attempt {
  public static final int NO_EXIT = -1;

  /** How many values of each sort a section can hand back. */
  public static final int RESULTS = 4;

  private static final ThreadLocal<Attempt> CURRENT = new ThreadLocal<>();
  private static final int NO_SITE = -1;
  private static final int MOST_TRIES = 6;
  private static final int STEPS_BETWEEN_POLLS = 64;

  public boolean running;
  public boolean failed;

  /** The exit that the section is about to take. */
  public int leaving;

  /** The exit that it took, once it has committed. */
  public int exit;

  // What the section leaves in its method's variables. The first reference is the entry's result.
  public long bits0, bits1, bits2, bits3;
  public double real0, real1, real2, real3;
  public @Nullable Object ref1, ref2, ref3;

  final Subscription root = new Subscription();
  final FreshObjects fresh = new FreshObjects();
  final Nesting nesting = new Nesting();
  @Nullable Buffer buffer;

  /** Volatile reads that no watch has limited. */
  int volatileReads;

  private final Sampler sampler = new Sampler();
  private int site;
  private int preparedFor = NO_SITE;
  private boolean tracked;
  private int weight;
  private int tries;
  private int steps;
  private Outcome failure = Outcome.COLLIDED;
  private @Nullable String reason;

  private Attempt() {}

  /** Returns the thread's attempt, ready to start, or null if the section is to take the lock. */
  @DontInline
  static @Nullable Attempt prepare(HotLock hot, Site where) {
    Attempt attempt = CURRENT.get();
    if (attempt == null) {
      attempt = register();
    }
    // A class loader, for one, runs beneath an attempt as if it were another thread.
    return attempt != null && !attempt.running && attempt.choose(hot, where) ? attempt : null;
  }

  @DontInline
  private static @Nullable Attempt register() {
    try {
      Attempt attempt = new Attempt();
      CURRENT.set(attempt);
      return attempt;
    } catch (OutOfMemoryError notThePrograms) {
      return null;
    }
  }

  @ForceInline
  private boolean choose(HotLock hot, Site where) {
    preparedFor = NO_SITE;
    exit = NO_EXIT;
    site = where.id;
    root.bind(hot);
    weight = sampler.weigh();
    Mode mode = hot.mode;
    tracked = mode == Mode.BUFFERING && shouldBuffer(hot, where);
    Route route = tracked ? where.tracked : where.polling;
    if (weight != 0 ? !chooseAtLength(route) : mode == Mode.LOCKING) {
      return false;
    }
    if (weight == 0 && !(route.inviting && hot.isOpen())) {
      beforeAcquiring();
      return false;
    }
    preparedFor = where.id;
    return true;
  }

  private static boolean shouldBuffer(HotLock hot, Site where) {
    return where.blocks && !hot.shared && (hot.emulator != null || where.polling.hasWritten);
  }

  /** A sampled section also does the housekeeping, and tries a route that is resting. */
  @DontInline
  private boolean chooseAtLength(Route route) {
    HotLock hot = root.hot;
    try {
      hot.knock();
      Object key = hot.get();
      if (route.isClosed() && route.site.listening && key != null) {
        // The site may be one that only its callers can elide.
        route.site.tell(key, hot.isMonitor());
      }
      if (Peek.isOnVirtualThread()) {
        // Threads that poll under the lock used to park at times, and let others have the carrier.
        Patience.giveWay();
      }
      if (hot.mode == Mode.LOCKING || !hot.isOpen()) {
        conclude(Outcome.PASSED, null);
      } else if (route.ready()) {
        return true;
      } else if (route.isClosed()) {
        conclude(Outcome.REFUSED, route.lastReason);
        beforeAcquiring();
      } else {
        conclude(Outcome.UNREADY, null);
      }
    } catch (OutOfMemoryError notThePrograms) {
      weight = 0;
    }
    return false;
  }

  @ForceInline
  public MethodHandle entry() {
    return route().entry();
  }

  @ForceInline
  public Route route() {
    Site where = Site.byId(site);
    return tracked ? where.tracked : where.polling;
  }

  /** Returns false if the section is to take the lock after all. */
  @ForceInline
  public boolean start(int expectedSite) {
    if (preparedFor != expectedSite) {
      return false;
    }
    preparedFor = NO_SITE;
    running = true;
    tries = 0;
    // Done already, unless the stack overflowed at the last attempt's end.
    tidy();
    // As a lock would, keeps the thread's earlier stores before its later loads (stress:
    // WovenStoreBuffering).
    VarHandle.fullFence();
    return restart() || retry();
  }

  @ForceInline
  private boolean restart() {
    failed = false;
    steps = 0;
    volatileReads = 0;
    if (!root.start()) {
      collide();
    } else if (tracked) {
      Buffer.open(this);
    }
    return !failed;
  }

  /** Returns whether the section has happened. */
  @ForceInline
  public boolean commit() {
    if (failed || !(tracked ? requireNonNull(buffer).commit(this) : endsConsistently())) {
      return false;
    }
    // What the JVM does for final fields at the end of each real constructor.
    VarHandle.storeStoreFence();
    exit = leaving;
    if (weight != 0) {
      concludeElided();
    }
    tidy();
    running = false;
    return true;
  }

  @ForceInline
  private boolean endsConsistently() {
    if (!isBalanced()) {
      return false;
    }
    poll();
    return !failed;
  }

  @ForceInline
  boolean isBalanced() {
    if (root.holds != 0 || nesting.holdsAny()) {
      refuse("leaves with a lock still held");
    }
    return !failed;
  }

  /** After a failure, returns true to run the section again, or false to take the lock. */
  @DontInline
  public boolean retry() {
    HotLock hot = root.hot;
    while (true) {
      if (failure != Outcome.COLLIDED && !tracked) {
        // What an inconsistent view led to says nothing about the section.
        VarHandle.acquireFence();
        failure = root.stands() && nesting.stands() ? failure : Outcome.COLLIDED;
      }
      discard();
      boolean again =
          failure == Outcome.COLLIDED
              ? ++tries < MOST_TRIES && isWorthWaitingFor(hot) && Patience.awaitFree(hot)
              : failure == Outcome.UNREADY && Site.EXACT && ++tries < 1000 && route().inviting;
      if (!again) {
        giveUp();
        return false;
      }
      if (restart()) {
        return true;
      }
    }
  }

  private boolean isWorthWaitingFor(HotLock hot) {
    return hot.isLive() && !hot.isHeldByCurrentThread() && !(hot.fair && Peek.hasQueue(hot.get()));
  }

  /** Called when anything is thrown beneath the entry. The original code will throw it, or not. */
  @DontInline
  public void threw(Throwable thrown) {
    if (exit != NO_EXIT) {
      tidy();
      return;
    }
    poll();
    refuse("throws " + thrown.getClass().getName());
    discard();
    giveUp();
  }

  private void giveUp() {
    if (weight != 0) {
      concludeLocked();
    }
    running = false;
    if (failure != Outcome.COLLIDED) {
      beforeAcquiring();
    }
  }

  private void beforeAcquiring() {
    if (Site.byId(site).blocks) {
      Patience.beforeAcquiring(root.hot);
    }
  }

  private void discard() {
    ref1 = null;
    ref2 = null;
    ref3 = null;
    tidy();
  }

  @ForceInline
  private void tidy() {
    fresh.clear();
    nesting.clear();
    if (buffer != null) {
      buffer.close(this);
    }
  }

  @DontInline
  private void concludeElided() {
    Route route = route();
    nesting.noteUse();
    if (route.isResting()) {
      // The sections that this one stands for did not try.
      conclude(route.lastRefusal, route.lastReason);
    } else {
      conclude(tries == 0 ? Outcome.ELIDED : Outcome.DELAYED, null);
    }
    route.learn(false);
  }

  private void concludeLocked() {
    if (failure == Outcome.WROTE || failure == Outcome.REFUSED) {
      Route route = route();
      route.lastRefusal = failure;
      route.hasWritten |= failure == Outcome.WROTE;
      route.lastReason = reason;
      route.learn(true);
      conclude(failure, reason);
    } else {
      conclude(root.hot.isHeldByCurrentThread() ? Outcome.PASSED : failure, null);
    }
  }

  @DontInline
  private void conclude(Outcome outcome, @Nullable String why) {
    HotLock hot = root.hot;
    long now = System.nanoTime();
    sampler.sampled(now);
    if (outcome == Outcome.WROTE) {
      hot.timeNextHold();
    }
    hot.tuner.hear(outcome, weight, now);
    if (hot.mode != hot.tuner.mode()) {
      hot.mode = hot.tuner.mode();
    }
    Site.byId(site).count(hot, outcome, why, weight);
    weight = 0;
  }

  boolean isSampled() {
    return weight != 0;
  }

  /** Fails the attempt unless all that it has read is consistent. */
  @ForceInline
  public void poll() {
    // Keeps the attempt's loads before the reads of the words (stress: WovenView).
    VarHandle.acquireFence();
    if (!(root.stands() && nesting.stands()) && !(buffer != null && buffer.catchUp(root))) {
      collide();
    }
  }

  /** Called on the way into a method that might recurse. */
  @ForceInline
  public void step() {
    if (++steps % STEPS_BETWEEN_POLLS == 0) {
      pollOutOfLine();
    }
  }

  @DontInline
  public void pollOutOfLine() {
    poll();
  }

  /** Fails the attempt, for something that only the lock's holder may do. */
  public void refuse(String why) {
    fail(Outcome.REFUSED, why);
  }

  /** Fails the attempt, for want of code that has been asked for. */
  public void defer() {
    fail(Outcome.UNREADY, null);
  }

  void collide() {
    fail(Outcome.COLLIDED, null);
  }

  @DontInline
  void fail(Outcome outcome, @Nullable String why) {
    if (!failed) {
      failed = true;
      if (failure != outcome) {
        failure = outcome;
      }
      if (weight != 0) {
        reason = why;
      }
    }
  }
}
