package dev.homefree.internal.fast.lock;

import dev.homefree.internal.base.memory.Padding;
import dev.homefree.internal.base.section.LoadSample;
import org.jspecify.annotations.Nullable;

/**
 * Picks a lock's mode by measuring. What an abort or a cache miss costs differs tenfold between
 * machines, so no threshold on abort rates would serve them all.
 *
 * <p>Polling without contention is left alone. Otherwise there is a trial: each mode that might
 * help gets a window, and the one that completed sections fastest keeps the lock for a term. The
 * incumbent keeps its place unless clearly beaten, and each win doubles its term, so trials cost
 * about 1%.
 *
 * <p>Callers synchronize on the tuner. A thread reports about every 50 microseconds at most.
 */
final class Tuner extends Padding {
  static final long WINDOW_NANOS = 2_000_000;
  static final long MIN_TERM_NANOS = 32_000_000;
  static final long MAX_TERM_NANOS = 512_000_000;

  /** This many sections in a row that exhaust their attempts rule out the modes that speculate. */
  static final int FUTILE_FALLBACKS = 8;

  private static final long REPORT_NANOS = 50_000;
  private static final int MAX_STRIDE = 1024;
  private static final int MIN_WINDOW_SECTIONS = 6;

  /** A window is calm when at most one section in this many aborts or waits. */
  private static final int CALM_POLLING = 128;

  /** Lenient, because sections left over from polling abort the first ones that buffer. */
  private static final int CALM_BUFFERING = 2;

  /** Attempts shorter than this cannot repay the cost of tracking. */
  private static final long BUFFERING_MIN_NANOS = 1_200;

  /** Nor can they unless those that collide take this share of the time. */
  private static final double BUFFERING_MIN_SHARE = 0.15;

  /**
   * Until the JIT has done its work every section looks long, and buffering would give it much
   * more. So at first an attempt must be 64 times longer, and that halves at these intervals.
   */
  private static final long AGE_PER_HALVING = 400_000_000;

  private static final int HALVINGS = 6;

  /** Sections this slow dwarf any cache miss: naps cannot help, and calm buffering must win. */
  private static final double SLOW_SECTION_NANOS = 20_000;

  /** Slow sections stretch a trial, so its term stretches to this many of them, within limits. */
  private static final int SECTIONS_PER_TERM = 256;

  private static final long MAX_SLOW_TERM_NANOS = 8_000_000_000L;

  /**
   * Sections this much faster than in the trial void it: it timed class loading, or another load.
   */
  private static final int STALE_TRIAL_RATIO = 4;

  /** Polling wins ties: under a light load all modes keep up, and it delays nobody. */
  private static final double POLLING_BONUS = 1.12;

  private static final double INCUMBENT_BONUS = 1.06;

  private static final double UNMEASURED = Double.POSITIVE_INFINITY;

  /** Naps would let later arrivals overtake. */
  private final boolean fair;

  private Mode mode = Mode.POLLING;
  private Mode incumbent = Mode.POLLING;
  private long termNanos = MIN_TERM_NANOS;
  private long termEnd;
  private long bornAt;

  /** A moving average for the sections that collide. */
  private long attemptNanos;

  // The trial in progress, if any.
  private boolean inTrial;
  private boolean slow;
  private boolean mayBuffer;
  private Mode best = Mode.POLLING;
  private double bestNanos;

  // The window in progress.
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
    bornAt = windowOpen ? bornAt : now;
    sections += sample.sections;
    contended += sample.contended;
    if (sample.attemptNanos > 0) {
      // An attempt that lost its processor must not count for much.
      attemptNanos =
          attemptNanos == 0
              ? sample.attemptNanos
              : (3 * attemptNanos + Math.min(sample.attemptNanos, 2 * attemptNanos)) / 4;
    }
    if (sample.fallbacksInARow >= FUTILE_FALLBACKS) {
      sample.fallbacksInARow = 0;
      giveUpSpeculating();
      openWindow(now);
    } else if (!windowOpen) {
      termEnd = now;
      openWindow(now);
    } else if (now - windowStart >= WINDOW_NANOS && sections >= MIN_WINDOW_SECTIONS) {
      closeWindow(now);
      openWindow(now);
    }
    pace(sample, now);
    return mode;
  }

  /** Starts a trial of the modes that hold the lock, unless one of them has it already. */
  private void giveUpSpeculating() {
    if (!mode.holds()) {
      inTrial = true;
      bestNanos = UNMEASURED;
      mode = Mode.HOLDING;
    }
  }

  private static void pace(LoadSample sample, long now) {
    long interval = Math.max(1, now - sample.reportedAtNanos);
    long chancesPerReport = sample.chancesPassed * REPORT_NANOS / interval;
    sample.stride = (int) Math.min(chancesPerReport, Math.min(2 * sample.stride + 1, MAX_STRIDE));
    sample.reportedAtNanos = now;
    sample.chancesPassed = 0;
    sample.sections = 0;
    sample.contended = 0;
    sample.attemptNanos = 0;
  }

  private void closeWindow(long now) {
    double nanosPerSection = (double) (now - windowStart) / sections;
    boolean termOver = now - termEnd >= 0 || nanosPerSection * STALE_TRIAL_RATIO < bestNanos;
    if (inTrial) {
      judge(nanosPerSection, now);
    } else if (mode != Mode.POLLING) {
      // Every trial starts with polling, which ends it at once if the contention has gone.
      // Slow sections that overlap well skip it: it would be dear, and could only confirm that.
      mode = termOver && !isSlowAndCalm(nanosPerSection) ? Mode.POLLING : mode;
    } else if (contended * CALM_POLLING <= sections) {
      incumbent = Mode.POLLING;
      termNanos = MIN_TERM_NANOS;
      termEnd = now;
    } else if (termOver) {
      judge(nanosPerSection, now);
    }
  }

  private boolean isSlowAndCalm(double nanosPerSection) {
    return mode == Mode.BUFFERING
        && nanosPerSection >= SLOW_SECTION_NANOS
        && contended * CALM_BUFFERING <= sections;
  }

  private void judge(double nanosPerSection, long now) {
    double score =
        nanosPerSection
            / (mode == Mode.POLLING ? POLLING_BONUS : 1)
            / (mode == incumbent ? INCUMBENT_BONUS : 1);
    if (!inTrial || bestNanos == UNMEASURED) {
      slow = nanosPerSection >= SLOW_SECTION_NANOS;
      mayBuffer = isWorthBuffering(now);
    }
    boolean winsOutright = slow && mode == Mode.BUFFERING && contended * CALM_BUFFERING <= sections;
    if (!inTrial || score < bestNanos || winsOutright) {
      best = mode;
      bestNanos = score;
    }
    Mode next = winsOutright ? null : nextCandidate();
    if (next == null) {
      settle(best, (long) (SECTIONS_PER_TERM * bestNanos), now);
    } else {
      inTrial = true;
      mode = next;
    }
  }

  private boolean isWorthBuffering(long now) {
    long shortest = BUFFERING_MIN_NANOS << Math.max(0, HALVINGS - (now - bornAt) / AGE_PER_HALVING);
    return attemptNanos >= shortest
        && contended * attemptNanos >= BUFFERING_MIN_SHARE * (now - windowStart);
  }

  /**
   * A mode that takes another route through the body has the JIT compile it again, so it needs a
   * reason.
   */
  private @Nullable Mode nextCandidate() {
    Mode tracked = mayBuffer ? Mode.BUFFERING : null;
    return switch (mode) {
      case POLLING -> slow || fair ? tracked : Mode.BACKING_OFF;
      case BACKING_OFF -> tracked;
      case BUFFERING -> Mode.HOLDING;
      case HOLDING -> slow || fair ? null : Mode.TAKING_TURNS;
      case TAKING_TURNS -> null;
    };
  }

  private void settle(Mode winner, long atLeastNanos, long now) {
    termNanos = winner == incumbent ? Math.min(2 * termNanos, MAX_TERM_NANOS) : MIN_TERM_NANOS;
    termEnd = now + Math.max(termNanos, Math.min(atLeastNanos, MAX_SLOW_TERM_NANOS));
    mode = winner;
    incumbent = winner;
    inTrial = false;
  }

  private void openWindow(long now) {
    windowOpen = true;
    windowStart = now;
    sections = 0;
    contended = 0;
  }
}
