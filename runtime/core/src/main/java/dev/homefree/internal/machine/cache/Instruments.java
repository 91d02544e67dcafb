package dev.homefree.internal.machine.cache;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.TxDouble;
import dev.homefree.TxObject;
import dev.homefree.internal.base.memory.Addresses;
import dev.homefree.internal.base.memory.Slot;
import dev.homefree.internal.machine.clock.Strand;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A processor's optional equipment: injected aborts, the trace of its accesses, and the clock. */
final class Instruments {
  /** Null unless the thread is a simulated one. */
  final @Nullable Stopwatch stopwatch;

  private final Processor processor;
  private final boolean tracing;
  private final boolean observing;
  private final Queue<Injection> pending = new ArrayDeque<>();
  private final Set<Touch> touched = new HashSet<>();

  private @Nullable Injection armed;
  private int accesses;

  /** The access in progress; null unless tracing. */
  private @Nullable Touch touch;

  Instruments(Processor processor) {
    this.processor = processor;
    this.tracing = processor.board.tracing;
    Timing timing = processor.board.timing;
    Strand strand = processor.board.strand();
    // The shortlist knows only lines of the usual size.
    this.observing = tracing || timing != null || processor.board.lineShift != Addresses.LINE_SHIFT;
    this.stopwatch =
        timing == null || strand == null ? null : new Stopwatch(processor, timing, strand);
  }

  void inject(AbortCause cause, int access) {
    processor.board.keptAlive.add(processor);
    pending.add(new Injection(cause, access));
  }

  void beginTransaction() {
    if (stopwatch != null) {
      stopwatch.begun();
    }
    if (!pending.isEmpty()) {
      armed = pending.remove();
      accesses = 0;
      if (pending.isEmpty()) {
        processor.board.keptAlive.remove(processor);
      }
    }
  }

  /** Returns whether nothing here needs to see the running transaction's accesses. */
  boolean isIdle() {
    return !observing && armed == null;
  }

  void announce(Slot slot, Object base, int index, long address, boolean write) {
    if (observing) {
      observe(address, tracing ? slot.describe(base, index) : "", write);
    }
  }

  void announceAtomic(TxObject cell) {
    if (observing) {
      observe(cell.address(), cell.toString(), true);
    }
    if (stopwatch != null) {
      stopwatch.beforeAtomic();
    }
  }

  private void observe(long address, String name, boolean write) {
    Board board = processor.board;
    // Also refuses an ordinary thread that strays into a simulation.
    Strand strand = board.strand();
    if (tracing) {
      int core = strand == null ? Directory.NO_CORE : strand.core;
      touch = new Touch(board.reportedAddress(address), name, write, core);
    }
    if (stopwatch != null) {
      stopwatch.beforeAccess(address);
    }
  }

  boolean isLogging() {
    return stopwatch != null && stopwatch.isLogging();
  }

  /** Adds the access in progress to an explorer's trace, with a primitive's bits or a reference. */
  void log(String verb, Object base, long bits, @Nullable Object ref) {
    boolean isDouble = base instanceof TxDouble || base instanceof double[];
    log(
        verb,
        ref != null ? describe(ref) : isDouble ? "" + Double.longBitsToDouble(bits) : "" + bits);
  }

  void log(String verb, String value) {
    requireNonNull(stopwatch).log(verb + " " + requireNonNull(touch).name() + ": " + value);
  }

  /** Other objects' own text might run the user's code, or differ from run to run. */
  static String describe(@Nullable Object value) {
    return value == null
            || value instanceof String
            || value instanceof Long
            || value instanceof Integer
            || value instanceof Enum<?>
        ? String.valueOf(value)
        : "a " + value.getClass().getSimpleName();
  }

  void resume(@Nullable Touch interrupted) {
    touch = interrupted;
  }

  @Nullable Touch touch() {
    return touch;
  }

  void afterAccess() {
    if (touch != null) {
      touched.add(touch);
    }
    if (armed != null && ++accesses == armed.access()) {
      throw processor.abort(armed.cause());
    }
  }

  void beforeCommit() {
    if (stopwatch != null) {
      stopwatch.beforeCommit();
    }
    if (armed != null) {
      throw processor.abort(armed.cause());
    }
  }

  @Nullable Conflict conflictWith(@Nullable Note requestor) {
    return requestor instanceof Touch theirs
        ? Conflict.between(theirs, touched, processor.board.profile.lineBytes())
        : null;
  }

  void aborted(Status status) {
    if (stopwatch != null) {
      stopwatch.aborted(status);
    }
  }

  void endTransaction(boolean committed) {
    if (committed && stopwatch != null) {
      stopwatch.committed();
    }
    if (armed != null) {
      armed = null;
    }
    if (tracing) {
      touched.clear();
    }
  }

  private record Injection(AbortCause cause, int access) {}
}
