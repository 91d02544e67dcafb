package dev.homefree.internal.fast.plain;

import dev.homefree.internal.base.loop.Race;
import dev.homefree.internal.base.loop.Recruiter;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One parallel stretch of a loop with a plain body.
 *
 * <p>The caller is always homefree. It goes through every iteration in order, and alone runs the
 * body's own code or writes memory, so thread-locals, locks and exceptions are the plain loop's.
 * Helpers run copies of later iterations, which change nothing and leave a log. The caller replays
 * an iteration's log if what it read is still there, and otherwise runs that one iteration itself.
 * It never depends on a helper: one that is slow is left behind.
 */
final class Runahead {
  /**
   * A helper with nothing to do goes back to its pool, which the body itself may be waiting for.
   */
  private static final long IDLE_NANOS = 300_000;

  private static final long LEAST_LIMIT_NANOS = 100_000_000;
  private static final int LIMIT_IN_ITERATIONS = 16;
  private static final long HAND_BACK_NANOS = 3_000;
  private static final long FIXED_PATIENCE_NANOS = 2_000_000;
  private static final long LINKING_PATIENCE_NANOS = 2_000_000_000;
  private static final int SPINS_PER_YIELD = 256;

  private final PlainRun run;
  private final Dealer dealer;
  private final Race race;
  private final Recruiter recruiter;
  private final Thread caller = Thread.currentThread();

  /**
   * The shares that the caller has yet to reach. Setting an element publishes one to the helpers.
   */
  private final AtomicReferenceArray<@Nullable Share> shares;

  /** The first iteration after the last share. */
  private long dealt;

  /** Tells helpers to leave; it publishes nothing. */
  private volatile boolean over;

  Runahead(PlainRun run, int window) {
    this.run = run;
    this.dealer = run.equipment.dealer();
    this.race = run.equipment.race();
    this.recruiter = run.equipment.recruiter();
    this.shares = new AtomicReferenceArray<>(window);
  }

  /** Runs iterations until the loop ends, or the race turns sequential. */
  void run() {
    dealt = run.next();
    try {
      for (int place = 0; place < shares.length(); place++) {
        deal(place, new AgentLog());
      }
      recruiter.offer(this::help);
      for (int place = 0;
          !run.isOver() && (dealer.isFixed() || race.isParallel());
          place = (place + 1) % shares.length()) {
        reach(place);
        run.lap();
        recruiter.remind();
      }
    } finally {
      over = true;
      recruiter.withdraw();
      for (int place = 0; place < shares.length(); place++) {
        Share unwanted = shares.get(place);
        if (unwanted != null) {
          unwanted.log.urge(AgentLog.DROP);
        }
      }
    }
  }

  private void deal(int place, AgentLog log) {
    double cost = run.iterationNanos();
    int size = dealer.size(cost, run.end - dealt);
    long kept = dealer.keptBefore(size);
    // The caller starts with an iteration of its own, since no helper has come yet.
    long from = Math.min(run.end, Math.max(dealt + kept, run.next() + 1L));
    dealt = Math.min(run.end, from + size);
    log.urge(AgentLog.NO_HURRY);
    long limit = Math.max(LEAST_LIMIT_NANOS, (long) (LIMIT_IN_ITERATIONS * cost));
    shares.set(place, from == dealt ? null : new Share((int) from, (int) dealt, limit, log));
  }

  /** Runs the caller's own iterations before the share, and then the share. */
  private void reach(int place) {
    Share share = shares.get(place);
    if (share == null) {
      run.runTimed(run.end);
      return;
    }
    run.runTimed(share.from);
    if (share.isDone()) {
      Share latest = shares.get((place + shares.length() - 1) % shares.length());
      dealer.helperWasReady(latest != null && latest.isDone());
    } else if (recruiter.present() > 0 && !share.log.isLinking()) {
      dealer.helperWasLate();
    }
    if (dealer.isFixed()) {
      await(() -> !share.isFree() || recruiter.present() == 0, FIXED_PATIENCE_NANOS);
    }
    boolean untouched = share.take();
    boolean logged = !untouched && collect(share);
    if (logged) {
      replay(share);
    }
    run.runTimed(share.to);
    deal(place, untouched || logged ? share.log : new AgentLog());
  }

  /** Has the helper hand over what it has got. Returns false if that takes too long. */
  private boolean collect(Share share) {
    if (share.isDone()) {
      return true;
    }
    long iteration = (long) run.iterationNanos();
    if (dealer.isFixed()) {
      long patience = FIXED_PATIENCE_NANOS + 4 * iteration * (share.to - share.from);
      while (!await(share::isDone, patience)
          && share.log.isLinking()
          && await(() -> !share.log.isLinking(), LINKING_PATIENCE_NANOS)) {
        // The helper starts its iteration again, with more code.
      }
      share.log.urge(AgentLog.DROP);
      return await(share::isDone, share.limitNanos);
    }
    share.log.urge(AgentLog.FINISH);
    if (await(() -> share.isDone() || share.log.isLinking(), HAND_BACK_NANOS + iteration)
        && share.isDone()) {
      return true;
    }
    share.log.urge(AgentLog.DROP);
    return await(share::isDone, HAND_BACK_NANOS);
  }

  private void replay(Share share) {
    int end = share.log.end();
    int committed = 0;
    while (run.next() < end) {
      committed += run.skipTo(share.log.commit(run.next()));
      if (run.next() < end) {
        run.rerun(share.log.isStale(), share.log.obstacle());
      }
    }
    run.counts.epochs++;
    if (dealer.isHopelessAfter(end - share.from, committed, run.iterationNanos())) {
      race.concede();
    }
  }

  private void help() {
    // A pool may run this on the caller, beneath the body.
    while (Thread.currentThread() != caller
        && await(() -> over || oldestFree() != null, IDLE_NANOS)
        && !over) {
      Share share = oldestFree();
      if (share != null && share.take()) {
        share.log.run(run.body, caller, share.from, share.to, share.limitNanos);
        share.finish();
      }
    }
  }

  private @Nullable Share oldestFree() {
    Share oldest = null;
    for (int place = 0; place < shares.length(); place++) {
      Share share = shares.get(place);
      if (share != null && share.isFree() && (oldest == null || share.from < oldest.from)) {
        oldest = share;
      }
    }
    return oldest;
  }

  /** Never parks: the caller's permit and its interrupt belong to the body. */
  @SuppressWarnings("ThreadPriorityCheck") // The awaited thread may need this processor.
  private static boolean await(BooleanSupplier condition, long nanos) {
    if (condition.getAsBoolean()) {
      return true;
    }
    long start = System.nanoTime();
    for (int spins = 1; !condition.getAsBoolean(); spins++) {
      if (System.nanoTime() - start > nanos) {
        return false;
      }
      if (spins % SPINS_PER_YIELD == 0) {
        Thread.yield();
      } else {
        Thread.onSpinWait();
      }
    }
    return true;
  }
}
