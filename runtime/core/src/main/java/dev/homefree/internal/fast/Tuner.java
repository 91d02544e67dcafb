package dev.homefree.internal.fast;

import dev.homefree.internal.memory.Padding;
import dev.homefree.internal.section.LoadSample;

/**
 * Picks a lock's mode by measuring. What an abort or a cache miss costs differs tenfold between
 * machines, so no threshold on abort rates would serve them all.
 *
 * <p>Polling without contention is left alone. Otherwise each mode that might help gets a window,
 * and the one that completed sections fastest keeps the lock for a term. The incumbent keeps its
 * place unless clearly beaten, and each win doubles its term, so trials cost a percent or so.
 *
 * <p>Callers synchronize on the tuner. Threads report about every 50 microseconds at most.
 */
final class Tuner extends Padding {
  static final long WINDOW_NANOS = 1_000_000;
  static final long MIN_TERM_NANOS = 4_000_000;
  static final long MAX_TERM_NANOS = 256_000_000;

  /** This many sections in a row that exhaust their attempts settle it without a trial. */
  static final int FUTILE_FALLBACKS = 8;

  private static final long REPORT_NANOS = 50_000;
  private static final int MAX_STRIDE = 1024;
  private static final int MIN_WINDOW_SECTIONS = 6;

  /** A window is calm when at most one section in this many aborts or waits. */
  private static final int CALM_POLLING = 128;

  private static final int CALM_BUFFERING = 4;

  /** Sections that complete faster than this cannot repay the cost of tracking. */
  private static final double BUFFERING_MIN_NANOS = 250;

  /** Sections this slow hide that cost and dwarf any cache miss, so some trials can be skipped. */
  private static final double LONG_SECTION_NANOS = 20_000;

  /** Polling wins ties: under a light load all modes keep up, and it delays nobody. */
  private static final double POLLING_BONUS = 1.12;

  private static final double INCUMBENT_BONUS = 1.06;

  /** Naps would let later arrivals overtake. */
  private final boolean fair;

  private Mode mode = Mode.POLLING;
  private Mode incumbent = Mode.POLLING;
  private boolean inTrial;
  private Mode best = Mode.POLLING;
  private double bestScore;
  private long termNanos = MIN_TERM_NANOS;
  private long termEnd;

  private boolean windowOpen;
  private long windowStart;
  private long sections;
  private long contended;

  Tuner(boolean fair) {
    this.fair = fair;
  }

  /** Returns whether the thread should report now. Touches nothing shared. */
  static boolean isDue(LoadSample sample) {
    return ++sample.chancesPassed > sample.stride || sample.fallbacksInARow >= FUTILE_FALLBACKS;
  }

  /** Takes in and resets a thread's sample, and returns the mode to run in. */
  Mode report(LoadSample sample, long now) {
    sections += sample.sections;
    contended += sample.contended;
    if (sample.fallbacksInARow >= FUTILE_FALLBACKS) {
      sample.fallbacksInARow = 0;
      settle(Mode.HOLDING, now);
    } else if (!windowOpen) {
      termEnd = now;
      openWindow(now);
    } else if (now - windowStart >= WINDOW_NANOS && sections >= MIN_WINDOW_SECTIONS) {
      closeWindow(now);
    }
    pace(sample, now);
    return mode;
  }

  private static void pace(LoadSample sample, long now) {
    long interval = Math.max(1, now - sample.reportedAtNanos);
    long chancesPerReport = sample.chancesPassed * REPORT_NANOS / interval;
    sample.stride = (int) Math.min(chancesPerReport, Math.min(2 * sample.stride + 1, MAX_STRIDE));
    sample.reportedAtNanos = now;
    sample.chancesPassed = 0;
    sample.sections = 0;
    sample.contended = 0;
  }

  private void closeWindow(long now) {
    double nanosPerSection = (double) (now - windowStart) / sections;
    if (mode == Mode.POLLING && contended * CALM_POLLING <= sections) {
      incumbent = Mode.POLLING;
      inTrial = false;
      termNanos = MIN_TERM_NANOS;
      termEnd = now;
    } else if (inTrial || (mode == Mode.POLLING && now - termEnd >= 0)) {
      judge(nanosPerSection, now);
    } else if (now - termEnd >= 0) {
      // Every trial starts with polling, which ends it at once if the contention has gone.
      mode = Mode.POLLING;
    }
    openWindow(now);
  }

  private void judge(double nanosPerSection, long now) {
    double score =
        (mode == Mode.POLLING ? POLLING_BONUS : 1)
            * (mode == incumbent ? INCUMBENT_BONUS : 1)
            / nanosPerSection;
    if (!inTrial || score > bestScore) {
      best = mode;
      bestScore = score;
    }
    inTrial = true;
    boolean slow = nanosPerSection >= LONG_SECTION_NANOS;
    switch (mode) {
      case POLLING -> mode = nanosPerSection >= BUFFERING_MIN_NANOS ? Mode.BUFFERING : Mode.HOLDING;
      case BUFFERING -> {
        if (slow && contended * CALM_BUFFERING <= sections) {
          settle(Mode.BUFFERING, now);
        } else {
          mode = Mode.HOLDING;
        }
      }
      case HOLDING -> {
        if (slow || fair) {
          settle(best, now);
        } else {
          mode = Mode.BACKING_OFF;
        }
      }
      case BACKING_OFF -> settle(best, now);
    }
  }

  private void settle(Mode winner, long now) {
    termNanos = winner == incumbent ? Math.min(2 * termNanos, MAX_TERM_NANOS) : MIN_TERM_NANOS;
    // A trial of slow sections outlasts its windows, so their term stretches to match.
    termEnd =
        now + (inTrial ? Math.max(termNanos, 32 * (now - windowStart - WINDOW_NANOS)) : termNanos);
    mode = winner;
    incumbent = winner;
    inTrial = false;
    openWindow(now);
  }

  private void openWindow(long now) {
    windowOpen = true;
    windowStart = now;
    sections = 0;
    contended = 0;
  }
}
