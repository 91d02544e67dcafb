package dev.homefree.internal.loop;

import dev.homefree.SquashCause;
import dev.homefree.internal.memory.Padding;
import dev.homefree.internal.memory.VarHandles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A place in the window: one epoch's iterations, and what its latest attempt has done. It belongs
 * to the thread that claimed it, and then to any that adopts it.
 */
final class Context extends Padding {
  private static final long NONE = -1;
  private static final VarHandle ORPHANED =
      VarHandles.field(MethodHandles.lookup(), "orphaned", long.class);

  final ValueLog loads = new ValueLog();
  final Journal journal = new Journal();
  final Outbox outbox = new Outbox();

  long number;
  long first;
  long end;

  /** The first iteration that the attempt has not finished. */
  long next;

  /** How many iterations the attempt has begun speculatively. */
  long begun;

  boolean exited;
  int generation;
  long runningTime;
  @Nullable SquashCause squash;

  /** The location behind a dependence, if it is known. */
  @Nullable String culprit;

  /**
   * The epoch's number while it is finished and has no thread. Releases the rest to the adopter.
   */
  private volatile long orphaned = NONE;

  void deal(long epochNumber, long from, long to) {
    number = epochNumber;
    first = from;
    end = to;
    reset();
  }

  /** Forgets the attempt. */
  void reset() {
    next = first;
    exited = false;
    squash = null;
    culprit = null;
    if (begun > 0) {
      begun = 0;
      loads.clear();
      journal.clear();
    }
    outbox.clear();
  }

  boolean isEmpty() {
    return first == end;
  }

  void orphan() {
    orphaned = number;
  }

  boolean adopt(long expected) {
    return orphaned == expected && ORPHANED.compareAndSet(this, expected, NONE);
  }
}
