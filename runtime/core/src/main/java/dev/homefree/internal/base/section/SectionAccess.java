package dev.homefree.internal.base.section;

import dev.homefree.AbortCause;
import dev.homefree.internal.base.memory.Access;

/** The handle of an attempt that the retry driver runs. */
public abstract class SectionAccess extends Access {
  private final ThreadState state;

  protected SectionAccess(ThreadState state) {
    this.state = state;
  }

  @Override
  public final void afterCommit(Runnable action) {
    checkUsable();
    state.afterCommit(action);
  }

  /** Returns whether the attempt has been aborted, though its body may still be running. */
  public abstract boolean isDoomed();

  /** Returns whether the attempt has stores that an abort would drop. */
  public abstract boolean hasBufferedWrites();

  /** Aborts the attempt without unwinding it. */
  public abstract void doom(AbortCause cause);

  /**
   * Tells a handle that is not speculative that the thread is about to go round it, by taking a
   * lock.
   */
  protected void beforeBypass() {}

  /** Starts an attempt on a thread that holds the real lock. */
  protected abstract void beginHolding();

  public final void expire() {
    close();
  }
}
