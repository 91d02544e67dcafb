package dev.homefree.internal.fast.lock;

import dev.homefree.AbortCause;
import dev.homefree.internal.base.section.FlightEvents;
import dev.homefree.internal.base.section.LockCore;
import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.ThreadState;

/**
 * What the default engine's outermost sections share: when to stop speculating. One object serves
 * all of a thread's sections in turn.
 */
abstract class PollingSection extends Section {
  /** How long a section spins for a free lock before it joins the queue. */
  static final int SPINS_FOR_FREE_LOCK = 128;

  /** Speculative attempts before a section takes the lock. */
  private static final int MAX_ABORTS = 4;

  // Of the running section; back at rest when it ends.
  private int aborts;
  private boolean needsLock;

  PollingSection(ThreadState state) {
    super(state, null);
  }

  final boolean hasAborted() {
    return aborts > 0;
  }

  final boolean isExhausted() {
    return aborts >= MAX_ABORTS;
  }

  final boolean needsLock() {
    return needsLock;
  }

  /** Closes a doomed attempt. */
  final void countAbort(LockCore lock, PollingTx attempt) {
    AbortCause cause = attempt.closeAborted();
    lock.countAbort(state, cause);
    aborts++;
    needsLock = isExhausted() || cause == AbortCause.IRREVOCABLE || cause == AbortCause.EXCEPTION;
  }

  final void forgetAborts(LockCore lock) {
    if (needsLock) {
      FlightEvents.fellBack(lock, aborts);
    }
    aborts = 0;
    needsLock = false;
  }
}
