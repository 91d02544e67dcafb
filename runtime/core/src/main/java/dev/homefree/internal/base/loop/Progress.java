package dev.homefree.internal.base.loop;

import dev.homefree.LoopCancelledException;
import dev.homefree.internal.base.memory.Padding;
import org.jspecify.annotations.Nullable;

/** How far one run of a loop has come. It belongs to whoever holds the homefree token. */
public final class Progress extends Padding {
  final long end;
  final Body body;
  final int steps;
  final LoopCounts counts = new LoopCounts();

  /** The first iteration that has not committed. */
  long next;

  boolean exited;
  @Nullable Throwable failure;

  /** Whether a loop inside the last iteration was cut short, because this one was cancelled. */
  boolean cancelledInside;

  Progress(long from, long to, Body body) {
    this.next = from;
    this.end = to;
    this.body = body;
    this.steps = body.stepsPerIteration();
  }

  public long next() {
    return next;
  }

  public boolean hasExited() {
    return exited;
  }

  /** For a run that has returned: nothing but an interrupt stops one early. */
  public boolean isCancelled() {
    return !isOver();
  }

  /**
   * Returns what a cancelled inner loop threw out of the last iteration, if that is how the run
   * ended.
   */
  public @Nullable LoopCancelledException innerCancellation() {
    return cancelledInside && failure instanceof LoopCancelledException inner ? inner : null;
  }

  boolean isOver() {
    return next >= end || exited || failure != null;
  }

  boolean isBetweenIterations(long index) {
    return steps == 1 || index % steps == 0;
  }

  /** Returns where a batch that starts at {@code from} should end. */
  long endOfBatch(long from, Pace pace) {
    return from + steps * pace.batch((end - from) / steps);
  }
}
