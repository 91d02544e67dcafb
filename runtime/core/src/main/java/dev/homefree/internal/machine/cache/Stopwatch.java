package dev.homefree.internal.machine.cache;

import dev.homefree.AbortCause;
import dev.homefree.internal.machine.clock.Schedule;
import dev.homefree.internal.machine.clock.Strand;
import dev.homefree.machine.Cost;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;

/** A simulated thread's processor on the clock: what its own steps cost, and the record of them. */
final class Stopwatch {
  /** The time in a transaction that risks a spurious abort as much as one access does. */
  private static final int CYCLES_PER_TRIAL = 4;

  final Strand strand;

  private final Processor processor;
  private final Timing timing;
  private final Schedule schedule;

  /** Up to when the running transaction has taken its chances of a spurious abort. */
  private long exposedUntil;

  Stopwatch(Processor processor, Timing timing, Strand strand) {
    this.processor = processor;
    this.timing = timing;
    this.strand = strand;
    this.schedule = timing.scheduler.schedule();
  }

  boolean isLogging() {
    return !timing.isTimed();
  }

  void log(String event) {
    schedule.log(strand, event);
  }

  void beforeAccess(long address) {
    timing.beforeAccess(strand, processor.board.lineOf(address));
    riskAbort();
  }

  private void riskAbort() {
    if (!processor.inTransaction()) {
      return;
    }
    long trials = (strand.time() - exposedUntil) / CYCLES_PER_TRIAL;
    exposedUntil = strand.time();
    if (schedule.injectsAbort()
        || (trials > 1 && processor.lease().core().spuriousAborts.strikesIn(trials - 1))) {
      throw processor.abort(AbortCause.SPURIOUS);
    }
  }

  /** A transaction that computes is aborted when the conflict comes, not at its next access. */
  void compute(long instructions) {
    long cycles = timing.execute(strand, instructions);
    long end = strand.after(cycles);
    if (end == Strand.NEVER) {
      throw new IllegalArgumentException("cycles would overflow the clock: " + instructions);
    }
    if (!processor.inTransaction() || !timing.isTimed() || cycles <= timing.cycles(Cost.TRANSFER)) {
      processor.throwIfDoomed();
      strand.advance(cycles);
      return;
    }
    strand.computing = true;
    try {
      do {
        strand.beginWatching();
        strand.watch(Timing.mailboxOf(strand.core));
        processor.poll();
      } while (strand.sleep(end, false, () -> "its computation"));
    } finally {
      strand.computing = false;
      strand.endWatching();
    }
  }

  void beforeAtomic() {
    timing.beforeAtomic(strand);
  }

  void begun() {
    exposedUntil = strand.time();
    strand.lane.speculating();
    log("begins a transaction");
  }

  void beforeCommit() {
    timing.drainStores(strand);
    strand.advance(timing.cycles(Cost.COMMIT));
    strand.step();
    riskAbort();
  }

  void committed() {
    strand.lane.committed();
    log("commits");
  }

  void aborted(Status status) {
    strand.advance(timing.cycles(Cost.ABORT));
    Conflict conflict = status.conflict();
    String cause = status.cause().name().toLowerCase(Locale.ROOT).replace('_', ' ');
    if (conflict == null) {
      aborted(cause, OptionalInt.empty());
    } else {
      aborted(cause + " on " + conflict.requested(), OptionalInt.of(conflict.requestor()));
    }
  }

  void aborted(String detail, OptionalInt by) {
    strand.lane.aborted(detail, by);
    log("aborts: " + detail + (by.isPresent() ? ", by thread " + by.getAsInt() : ""));
  }

  /** Sleeps between tests of the condition, until a line that it read is written. */
  boolean await(BooleanSupplier condition, long nanos, boolean interruptible, Blocker blocker) {
    long deadline = strand.after(Timing.nanosToCycles(nanos));
    boolean slept = false;
    try {
      do {
        strand.beginWatching();
        if (condition.getAsBoolean()) {
          return true;
        }
        if (processor.inTransaction()) {
          throw processor.abort(AbortCause.LOCK_BUSY);
        }
        if (!slept) {
          slept = true;
          strand.lane.waiting(true);
          blocker.simulated.add(Thread.currentThread());
        }
        log("waits");
      } while (strand.sleep(deadline, interruptible, this::describeWait));
      return false;
    } finally {
      strand.endWatching();
      if (slept) {
        strand.lane.waiting(false);
        blocker.simulated.remove(Thread.currentThread());
      }
    }
  }

  private String describeWait() {
    Touch last = processor.instruments.touch();
    return last == null ? "a store" : "a store to " + last.name();
  }
}
