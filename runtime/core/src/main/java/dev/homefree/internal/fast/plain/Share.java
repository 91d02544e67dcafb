package dev.homefree.internal.fast.plain;

import dev.homefree.internal.base.memory.VarHandles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Some iterations that the caller has set aside for a helper. */
final class Share {
  private static final int DEALT = 0;
  private static final int TAKEN = 1;
  private static final int DONE = 2;
  private static final VarHandle STATE =
      VarHandles.field(MethodHandles.lookup(), "state", int.class);

  final int from;
  final int to;
  final long limitNanos;
  final AgentLog log;

  /** Whoever moves it from DEALT owns the log. DONE releases the log to the caller. */
  private volatile int state = DEALT;

  Share(int from, int to, long limitNanos, AgentLog log) {
    this.from = from;
    this.to = to;
    this.limitNanos = limitNanos;
    this.log = log;
  }

  boolean isFree() {
    return state == DEALT;
  }

  boolean take() {
    return isFree() && STATE.compareAndSet(this, DEALT, TAKEN);
  }

  void finish() {
    state = DONE;
  }

  boolean isDone() {
    return state == DONE;
  }
}
