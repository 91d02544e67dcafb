package dev.homefree.agent.boot;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import jdk.internal.vm.annotation.Contended;

/**
 * Picks a hot lock's mode by measuring how many sections each gets done. The best so far runs
 * nearly all the time. Each other one gets a short trial now and then, less often the more it has
 * lost.
 *
 * <p>Until the JIT has compiled them, copies run at a hundredth of the lock's speed, and on a busy
 * machine that lasts for seconds. So a trial that is going badly is cut short, and a new mode gets
 * many of those, as practice, before its losses count.
 *
 * <p>It runs on the application's threads, at their samples: a thread of its own would be starved
 * just when the machine is busy.
 */
@Contended
public final class Tuner {
  private static final long MILLISECOND = 1_000_000;
  private static final long SHORTEST_WINDOW = 10 * MILLISECOND;
  private static final long LONGEST_WINDOW = 250 * MILLISECOND;
  private static final int SAMPLES_IN_A_WINDOW = 32;
  private static final long SHORTEST_TRIAL = 3 * MILLISECOND / 2;

  /** A trial below this share of the best rate is cut short. */
  private static final double HOPELESS = 0.5;

  /**
   * Practice ends after this many sections, which is ten times what the JIT waits for, or trials.
   */
  private static final long PRACTICE_SECTIONS = 150_000;

  private static final int PRACTICE_TRIALS = 400;
  private static final long FIRST_REST = 30 * MILLISECOND;
  private static final long LONGEST_REST = 4000 * MILLISECOND;

  /** In a tie the lock as written wins: it spins less, and can leave the table. */
  private static final double LOCKING_BONUS = 1.04;

  /** Copying code for a buffer is much work, and writers shorter than this cannot gain from it. */
  private static final long SHORTEST_BUFFERED_HOLD = 1_000;

  private static final long SHORTEST_REHEARSED_HOLD = 400;

  /** Until then the JIT is still at work on the program, and every hold is long. */
  private static final long AGE_FOR_WRITERS = 500 * MILLISECOND;

  private static final long YOUTH = 2000 * MILLISECOND;

  /** Code that the JIT has thrown away runs at less than this share of its speed. */
  private static final double SLUMP = 0.25;

  private static final double BUSY = 0.3;

  private static final Mode[] MODES = Mode.values();

  /** Guards the plain fields. A thread that finds it taken drops its sample. */
  private final AtomicBoolean busy = new AtomicBoolean();

  private final boolean pinned;
  private final Map<Mode, Form> forms = new EnumMap<>(Mode.class);
  private final long bornAt;
  private double bestRate;

  /** Halves in about a hundred windows. */
  private double peakRate;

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
  private volatile boolean slumped;
  private volatile long lastHeardAt;
  private volatile long nanosPerSection;

  /** A moving average of the writers' holds. Guarded by the lock itself. */
  private volatile long writersHold;

  /** How one mode has fared. */
  private static final class Form {
    long dueAt;
    long rest = FIRST_REST;
    long sections;
    int trials;

    boolean isPractising() {
      return sections < PRACTICE_SECTIONS && trials < PRACTICE_TRIALS;
    }
  }

  private Tuner(Mode first, boolean pinned, long now) {
    this.pinned = pinned;
    bornAt = now;
    running = first;
    best = first;
    bestSince = now;
    lastHeardAt = now;
    windowStart = now;
    for (Mode mode : MODES) {
      forms.put(mode, new Form());
      formOf(mode).dueAt = now;
    }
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

  /** Whether the code round the lock is likely to be waiting for the JIT. */
  public boolean isWarmingUp(long now) {
    return now - bornAt < YOUTH || slumped;
  }

  long nanosPerSection() {
    return nanosPerSection;
  }

  /** Takes the time for which a sampled writer has held the lock. */
  public void timeWriter(long nanos) {
    long estimate = writersHold;
    // A holder that lost its processor must not count for much.
    writersHold = estimate + (Math.min(nanos, 4 * estimate + 100) - estimate) / 16;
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
      if (elapsed >= (samples >= SAMPLES_IN_A_WINDOW ? SHORTEST_WINDOW : LONGEST_WINDOW)
          || isHopeless(elapsed)) {
        writersShare = writers == 0 ? writersShare : (double) writers * writersHold / elapsed;
        endWindow((double) sections / elapsed, now);
      }
    } finally {
      busy.set(false);
    }
  }

  private boolean isHopeless(long elapsed) {
    double expected = HOPELESS * bestRate * elapsed;
    return running != best
        && elapsed >= SHORTEST_TRIAL
        && expected >= SAMPLES_IN_A_WINDOW / 2
        && sections < expected;
  }

  private void endWindow(double rate, long now) {
    lastHeardAt = now;
    nanosPerSection = (long) (1 / rate);
    double score = running == Mode.LOCKING ? rate * LOCKING_BONUS : rate;
    if (running == best) {
      // A window in which the threads lost their processors would make any rival look good.
      bestRate = Math.max(score, (score + bestRate) / 2);
      peakRate = Math.max(bestRate, peakRate * 0.993);
      slumped = bestRate < SLUMP * peakRate;
      running = pinned ? best : nextRival(now);
    } else if (!sawUnready || rate < HOPELESS * bestRate) {
      endTrial(score, now);
    }
    windowStart = now;
    samples = 0;
    sections = 0;
    writers = 0;
    sawUnready = false;
  }

  private void endTrial(double score, long now) {
    Form loser = formOf(running);
    loser.sections += sawUnready ? 0 : sections;
    loser.trials++;
    if (score > bestRate) {
      loser = formOf(best);
      loser.rest = FIRST_REST;
      best = running;
      bestRate = score;
      bestSince = now;
    } else if (score < HOPELESS * bestRate && running != Mode.LOCKING && loser.isPractising()) {
      bestSince = now;
      running = best;
      loser.dueAt = now;
      return;
    }
    loser.dueAt = now + loser.rest;
    loser.rest = Math.min(LONGEST_REST, loser.rest * 3 / 2);
    running = best;
  }

  private Form formOf(Mode mode) {
    return requireNonNull(forms.get(mode));
  }

  /** Returns the mode that has waited longest for its trial, or the best if none is due. */
  private Mode nextRival(long now) {
    Mode next = best;
    long longest = -1;
    for (Mode rival : MODES) {
      long overdue = now - formOf(rival).dueAt;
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
    if (rival == Mode.BUFFERING || rival == Mode.REHEARSING) {
      long shortest = rival == Mode.BUFFERING ? SHORTEST_BUFFERED_HOLD : SHORTEST_REHEARSED_HOLD;
      return now - bornAt > AGE_FOR_WRITERS && writersHold > shortest && writersShare > BUSY;
    }
    return rival != Mode.TAKING_TURNS || sawTrouble;
  }
}
