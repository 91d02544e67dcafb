package dev.homefree;

import java.util.concurrent.CancellationException;

/** Says that a loop's calling thread was interrupted. That thread's interrupt status stays set. */
public final class LoopCancelledException extends CancellationException {
  private static final long serialVersionUID = 1;

  private final long nextIndex;

  LoopCancelledException(long nextIndex) {
    super("the loop was interrupted before iteration " + nextIndex);
    this.nextIndex = nextIndex;
  }

  LoopCancelledException(long nextIndex, LoopCancelledException inner) {
    super(
        "the loop was interrupted in iteration " + nextIndex + ", whose inner loop was cut short");
    this.nextIndex = nextIndex;
    initCause(inner);
  }

  /**
   * Returns where to resume. Every earlier iteration has taken effect in full, and no other. If
   * this exception has a cause, though, that iteration has run in part: the cause is its inner
   * loop's.
   */
  public long nextIndex() {
    return nextIndex;
  }
}
