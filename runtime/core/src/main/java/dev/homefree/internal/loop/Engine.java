package dev.homefree.internal.loop;

import dev.homefree.internal.section.ThreadState;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** What a loop runs on. */
public abstract class Engine {
  Engine() {}

  /** Makes a source of {@code helpers} threads, from the user's executor if there is one. */
  abstract Host newHost(int helpers, @Nullable Executor executor);

  /** Makes the calling thread's handle. */
  abstract EpochTx newHandle(ThreadState state, Worker worker);

  /**
   * Returns whether a finished epoch lives in its context alone, so that its thread can go on to
   * another and leave the commit to whoever has the token.
   */
  abstract boolean detachesEpochs();

  /** Returns whether a squash takes all later epochs with it. */
  boolean squashesSuccessors() {
    return false;
  }

  /** Returns whether a squashed epoch runs again at once, rather than when it is homefree. */
  boolean restartsAtOnce() {
    return false;
  }

  /** Returns whether even the oldest epoch keeps its stores from memory until it commits. */
  boolean buffersHead() {
    return false;
  }

  /** Makes the table that a chain's epochs share, if the engine has one. */
  @Nullable Versions newTable(int window) {
    return null;
  }
}
