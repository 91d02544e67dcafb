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
 * <p>Most attempts only load, and take one branch at each step. The conditions of that branch are
 * numbers that are or-ed together: the JIT would leave out a rare one of its own, and throw away
 * the program's compiled code when it came to be taken.
 *
 * <p>All fields are written by the thread alone.
 */
@Contended
public final class Attempt {
  public static final int NO_EXIT = -1;

  /** How many values of each sort a section can hand back. */
  public static final int RESULTS = 4;

  private static final int NO_ROUTE = -1;

  private static final int MOST_TRIES = 6;
  private static final int STEPS_BETWEEN_POLLS = 64;

  private static final int MOST_POLLS_ON_VOLATILES = 2000;

  /** One from the start to the end, and otherwise zero. */
  public int running;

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

  /** Whether all that is held is a read lock, under which volatile reads need no watch. */
  boolean onlyShares;

  /** Set if this runs a loop's iterations, and so has no lock. */
  final @Nullable Iteration iteration;

  final long thread;
  private final Sampler sampler = new Sampler();
  private final Sample sample = new Sample(sampler);

  /** Nonzero if there is more to do than to compare the word. Set first, and cleared last. */
  private int involved;

  /** That of the lock to which the root is bound. */
  private int ticket;

  private int site;
  private int preparedFor = NO_ROUTE;
  private boolean tracked;

  private int tries;
  private int steps;
  private int polls;

  private Outcome failure = Outcome.COLLIDED;
  private @Nullable String reason;

  Attempt(long thread) {
    this.thread = thread;
    this.iteration = null;
  }

  Attempt(Iteration iteration) {
    this.thread = -1;
    this.iteration = iteration;
  }

  /** Returns the thread's attempt, ready to start, or null if the section is to take the lock. */
  @ForceInline
  static @Nullable Attempt prepare(HotLock hot, int site) {
    long me = Peek.threadId();
    Attempt attempt = Attempts.recent(me);
    int unusual =
        (attempt.ticket ^ hot.invitation)
            | attempt.running
            | attempt.involved
            | attempt.sampler.due()
            | Site.byId(site).polling.uninviting;
    if (((attempt.thread ^ me) | unusual) != 0) {
      return prepareAtLength(hot, Site.byId(site), attempt);
    }
    attempt.sampler.skip();
    attempt.exit = NO_EXIT;
    attempt.site = site;
    attempt.preparedFor = Route.idOf(site, false);
    return attempt;
  }

  @DontInline
  private static @Nullable Attempt prepareAtLength(HotLock hot, Site where, Attempt recent) {
    Attempt attempt = recent.thread == Peek.threadId() ? recent : Attempts.own();
    // A class loader, for one, runs beneath an attempt as if it were another thread.
    return attempt != null && attempt.running == 0 && attempt.choose(hot, where) ? attempt : null;
  }

  @ForceInline
  private boolean choose(HotLock hot, Site where) {
    Mode mode = hot.mode;
    int standsFor = sampler.weigh();
    if (standsFor == 0 && mode == Mode.LOCKING) {
      return false;
    }
    if (involved != 0) {
      // The last sample took the lock, or the stack overflowed.
      finish();
    }
    preparedFor = NO_ROUTE;
    site = where.id;
    root.bind(hot);
    ticket = hot.ticket;
    onlyShares = hot.shared;
    Route route =
        mode == Mode.BUFFERING && shouldBuffer(hot, where) ? where.tracked : where.polling;
    if (standsFor != 0) {
      involve();
      Attempts.remember(this);
      if (!sample.admits(standsFor, hot, route)) {
        return false;
      }
    } else if (!((route.isInviting()
            || (mode == Mode.REHEARSING && route.hasWritten && route.isReady()))
        && hot.isOpen())) {
      beforeAcquiring();
      return false;
    }
    involved |= route.isTracked || hot.fair ? 1 : 0;
    tracked = route.isTracked;
    exit = NO_EXIT;
    preparedFor = route.id;
    return true;
  }

  private static boolean shouldBuffer(HotLock hot, Site where) {
    return where.blocks && !hot.shared && (hot.emulator != null || where.polling.hasWritten);
  }

  /** For a site that has none of the {@link Doors}. */
  @ForceInline
  public MethodHandle entry() {
    return route().entry();
  }

  @ForceInline
  public boolean isTracked() {
    return tracked;
  }

  @ForceInline
  public Route route() {
    Site where = Site.byId(site);
    return tracked ? where.tracked : where.polling;
  }

  /** Returns false if the section is to take the lock after all. */
  @ForceInline
  public boolean start(int route) {
    int mismatch = preparedFor ^ route;
    preparedFor = NO_ROUTE;
    running = 1;
    steps = 0;
    // As a lock would, keeps the thread's earlier stores before its later loads (stress:
    // WovenStoreBuffering).
    VarHandle.fullFence();
    return (root.startPlainly() | involved | mismatch) == 0 || startAtLength(mismatch == 0);
  }

  @DontInline
  private boolean startAtLength(boolean prepared) {
    involve();
    if (!prepared) {
      // Linking the entry has run another section on this thread.
      exit = NO_EXIT;
      running = 0;
      return false;
    }
    return restart() || retry();
  }

  @ForceInline
  private boolean restart() {
    failed = false;
    steps = 0;
    polls = 0;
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
    // Keeps the attempt's loads before the read of the word (stress: WovenView).
    VarHandle.acquireFence();
    if ((root.endPlainly() | involved) != 0 || !root.hot.isLive()) {
      return commitAtLength();
    }
    succeed();
    running = 0;
    return true;
  }

  @DontInline
  private boolean commitAtLength() {
    involve();
    if (failed || !(tracked ? requireNonNull(buffer).commit(this) : endsConsistently())) {
      return false;
    }
    succeed();
    if (sample.isOpen()) {
      nesting.noteUse();
      sample.elided(root.hot, route(), tries > 0);
    }
    finish();
    return true;
  }

  @ForceInline
  private void succeed() {
    // What the JVM does for final fields at the end of each real constructor.
    VarHandle.storeStoreFence();
    exit = leaving;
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
      boolean rehearsed = failure == Outcome.WROTE && hot.mode == Mode.REHEARSING;
      if (failure != Outcome.COLLIDED && !tracked && !rehearsed) {
        // What an inconsistent view led to says nothing about the section.
        VarHandle.acquireFence();
        failure = root.stands() && nesting.stands() ? failure : Outcome.COLLIDED;
      }
      discard();
      boolean again =
          failure == Outcome.COLLIDED
              ? ++tries < MOST_TRIES && isWorthWaitingFor(hot) && Patience.awaitFree(hot)
              : failure == Outcome.UNREADY && Site.EXACT && ++tries < 1000 && route().isInviting();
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
    involve();
    if (exit != NO_EXIT) {
      finish();
      return;
    }
    poll();
    refuse("throws " + thrown.getClass().getName());
    discard();
    giveUp();
  }

  private void giveUp() {
    if (sample.isOpen()) {
      sample.locked(root.hot, route(), failure, reason);
    }
    finish();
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

  /** Leaves the attempt as a plain start expects to find it. */
  @ForceInline
  private void finish() {
    tidy();
    root.rest();
    failed = false;
    tracked = false;
    sample.close();
    tries = 0;
    polls = 0;
    running = 0;
    involved = 0;
  }

  @ForceInline
  private void tidy() {
    onlyShares = root.hot.shared;
    fresh.clear();
    nesting.clear();
    if (buffer != null) {
      buffer.close(this);
    }
  }

  /** Must come before anything that is to be undone at the attempt's end. */
  @ForceInline
  void involve() {
    involved = 1;
  }

  boolean isSampled() {
    return sample.isOpen();
  }

  /** Fails the attempt unless all that it has read is consistent. */
  @ForceInline
  public void poll() {
    if (iteration != null) {
      iteration.poll(this);
      return;
    }
    // Keeps the attempt's loads before the reads of the words (stress: WovenView).
    VarHandle.acquireFence();
    if (!(root.stands() && nesting.stands()) && !(buffer != null && buffer.catchUp(root))) {
      collide();
    }
  }

  /** Called before a call that might recurse. Returns whether to make it. */
  @ForceInline
  public boolean step() {
    if ((++steps & (STEPS_BETWEEN_POLLS - 1)) == 0) {
      pollOutOfLine();
    }
    return !failed;
  }

  @DontInline
  public void pollOutOfLine() {
    involve();
    poll();
    if (iteration == null
        && ++polls > MOST_POLLS_ON_VOLATILES
        && (root.hot.shared || root.isWatching())) {
      // It may be waiting for a thread that wants to see the lock held.
      refuse("keeps reading volatile data");
    }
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
    involve();
    if (!failed) {
      failed = true;
      if (failure != outcome) {
        failure = outcome;
      }
      if (iteration != null) {
        iteration.stop(why);
      } else if (sample.isOpen()) {
        reason = why;
      }
    }
  }
}
