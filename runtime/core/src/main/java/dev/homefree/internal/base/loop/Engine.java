package dev.homefree.internal.base.loop;

import dev.homefree.internal.base.section.ThreadState;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** What a loop runs on. */
public abstract class Engine {
  public Engine() {}

  /** Makes a source of {@code helpers} threads, from the user's executor if there is one. */
  protected abstract Host newHost(int helpers, @Nullable Executor executor);

  /** Makes the calling thread's handle. */
  protected abstract EpochTx newHandle(ThreadState state, Worker worker);

  /**
   * Returns whether a finished epoch lives in its context alone, so that its thread can go on to
   * another and leave the commit to whoever has the token.
   */
  protected abstract boolean detachesEpochs();

  /**
   * Returns whether loads are checked by their values, which finds any store however it was made.
   */
  protected boolean checksValues() {
    return false;
  }

  /** Returns whether a squash takes all later epochs with it. */
  protected boolean squashesSuccessors() {
    return false;
  }

  /** Returns whether a squashed epoch runs again at once, rather than when it is homefree. */
  protected boolean restartsAtOnce() {
    return false;
  }

  /** Returns whether even the oldest epoch keeps its stores from memory until it commits. */
  protected boolean buffersHead() {
    return false;
  }

  /** Makes the table that a chain's epochs share, if the engine has one. */
  protected @Nullable Versions newTable(int window) {
    return null;
  }
}
