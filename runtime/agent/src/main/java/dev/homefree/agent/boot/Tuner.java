package dev.homefree.agent.boot;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import jdk.internal.vm.annotation.Contended;

/**
 * Picks a hot lock's mode by measuring how many sections each gets done. The best so far runs
 * nearly all the time. Each other one gets a short trial now and then, less often the more it has
 * lost, so a mode whose code the JIT has not yet compiled costs little and gets further chances.
 *
 * <p>It runs on the application's threads, at their samples: a thread of its own would be starved
 * just when the machine is busy.
 */
@Contended
@SuppressWarnings("EnumOrdinal") // Only as an index, with nothing boxed.
public final class Tuner {
  private static final long MILLISECOND = 1_000_000;
  private static final long SHORTEST_WINDOW = 10 * MILLISECOND;
  private static final long LONGEST_WINDOW = 250 * MILLISECOND;
  private static final int SAMPLES_IN_A_WINDOW = 32;
  private static final long FIRST_REST = 30 * MILLISECOND;
  private static final long LONGEST_REST = 4000 * MILLISECOND;

  /** In a tie the lock as written wins: it spins less, and can leave the table. */
  private static final double LOCKING_BONUS = 1.04;

  /** Copying code for a buffer is much work, and writers shorter than this cannot gain from it. */
  private static final long SHORTEST_BUFFERED_HOLD = 1_000;

  /** Until then the JIT is still at work on the program, and every hold is long. */
  private static final long AGE_FOR_BUFFERING = 500 * MILLISECOND;

  private static final double BUSY = 0.3;

  private static final Mode[] MODES = Mode.values();

  /** Guards the plain fields. A thread that finds it taken drops its sample. */
  private final AtomicBoolean busy = new AtomicBoolean();

  private final boolean pinned;
  private final long[] dueAt = new long[MODES.length];
  private final long[] rest = new long[MODES.length];
  private final long bornAt;
  private double bestRate;

  /** For what share of the time writers held the lock, when that was last seen. */
  private double writersShare;

  private long windowStart;
  private int samples;
  private long sections;
  private boolean sawTrouble;
  private long writers;
  private boolean sawUnready;

  // Volatile for the keeper and for waiting threads; they order nothing.
  private volatile Mode running;
  private volatile Mode best;
  private volatile long bestSince;
  private volatile long lastHeardAt;
  private volatile long nanosPerSection;

  /** Drifts towards the median of the writers' holds. Guarded by the lock itself. */
  private volatile long writersHold;

  private Tuner(Mode first, boolean pinned, long now) {
    this.pinned = pinned;
    bornAt = now;
    running = first;
    best = first;
    bestSince = now;
    lastHeardAt = now;
    windowStart = now;
    Arrays.fill(dueAt, now);
    Arrays.fill(rest, FIRST_REST);
  }

  public static Tuner adaptive(long now) {
    return new Tuner(Mode.LOCKING, false, now);
  }

  public static Tuner pinned(Mode mode, long now) {
    return new Tuner(mode, true, now);
  }

  public Mode mode() {
    return running;
  }

  public Mode best() {
    return best;
  }

  public long lastHeardAt() {
    return lastHeardAt;
  }

  /** Returns for how long nothing has beaten the lock as written. */
  public long futileFor(long now) {
    return best == Mode.LOCKING ? now - bestSince : 0;
  }

  long nanosPerSection() {
    return nanosPerSection;
  }

  /** Takes the time for which a sampled writer has held the lock. */
  public void timeWriter(long nanos) {
    long estimate = writersHold;
    writersHold = nanos > estimate ? estimate + estimate / 16 + 1 : estimate - estimate / 16;
  }

  /** Takes a sample that stands for {@code weight} sections. */
  public void hear(Outcome outcome, int weight, long now) {
    if (!busy.compareAndSet(false, true)) {
      return;
    }
    try {
      samples++;
      sections += weight;
      sawTrouble |= outcome != Outcome.ELIDED && outcome != Outcome.PASSED;
      writers += outcome == Outcome.WROTE ? weight : 0;
      sawUnready |= outcome == Outcome.UNREADY;
      long elapsed = now - windowStart;
      if (elapsed >= (samples >= SAMPLES_IN_A_WINDOW ? SHORTEST_WINDOW : LONGEST_WINDOW)) {
        writersShare = writers == 0 ? writersShare : (double) writers * writersHold / elapsed;
        endWindow((double) sections / elapsed, now);
      }
    } finally {
      busy.set(false);
    }
  }

  private void endWindow(double rate, long now) {
    lastHeardAt = now;
    nanosPerSection = (long) (1 / rate);
    double score = running == Mode.LOCKING ? rate * LOCKING_BONUS : rate;
    if (running == best) {
      // A window in which the threads lost their processors would make any rival look good.
      bestRate = Math.max(score, (score + bestRate) / 2);
      running = pinned ? best : nextRival(now);
    } else if (!sawUnready) {
      endTrial(score, now);
    }
    windowStart = now;
    samples = 0;
    sections = 0;
    writers = 0;
    sawUnready = false;
  }

  private void endTrial(double score, long now) {
    Mode loser = running;
    if (score > bestRate) {
      loser = best;
      rest[loser.ordinal()] = FIRST_REST;
      best = running;
      bestRate = score;
      bestSince = now;
    }
    dueAt[loser.ordinal()] = now + rest[loser.ordinal()];
    rest[loser.ordinal()] = Math.min(LONGEST_REST, rest[loser.ordinal()] * 3 / 2);
    running = best;
  }

  /** Returns the mode that has waited longest for its trial, or the best if none is due. */
  private Mode nextRival(long now) {
    Mode next = best;
    long longest = -1;
    for (Mode rival : MODES) {
      long overdue = now - dueAt[rival.ordinal()];
      if (rival != best && overdue > longest && mightWin(rival, now)) {
        next = rival;
        longest = overdue;
      }
    }
    if (next == Mode.TAKING_TURNS) {
      sawTrouble = false;
    }
    return next;
  }

  private boolean mightWin(Mode rival, long now) {
    if (rival == Mode.BUFFERING) {
      return now - bornAt > AGE_FOR_BUFFERING
          && writersHold > SHORTEST_BUFFERED_HOLD
          && writersShare > BUSY;
    }
    return rival != Mode.TAKING_TURNS || sawTrouble;
  }
}
