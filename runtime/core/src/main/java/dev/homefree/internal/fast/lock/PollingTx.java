package dev.homefree.internal.fast.lock;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.internal.base.memory.Abort;
import dev.homefree.internal.base.section.SectionAccess;
import dev.homefree.internal.base.section.ThreadState;
import org.jspecify.annotations.Nullable;

/** What the default engine's handles share: polling a version word, and being doomed. */
abstract class PollingTx extends SectionAccess {
  private @Nullable AbortCause abortCause;

  PollingTx(ThreadState state) {
    super(state);
  }

  @Override
  public final boolean isSpeculative() {
    checkUsable();
    return !isDirect() && !holdsLock();
  }

  /** Returns whether the attempt holds its real lock, though it is not on the direct route. */
  boolean holdsLock() {
    return false;
  }

  @Override
  public final boolean isDoomed() {
    return abortCause != null;
  }

  /** The tracked route is where every later access finds out. The first cause stands. */
  @Override
  public final void doom(AbortCause cause) {
    if (abortCause == null) {
      abortCause = cause;
    }
    track();
  }

  final Abort abort(AbortCause cause) {
    doom(cause);
    return Abort.SIGNAL;
  }

  final void throwIfDoomed() {
    if (abortCause != null) {
      throw Abort.SIGNAL;
    }
  }

  /** Closes a doomed attempt, and returns why it was doomed. */
  final AbortCause closeAborted() {
    AbortCause cause = requireNonNull(abortCause);
    abortCause = null;
    close();
    return cause;
  }

  @Override
  protected final Abort pollFailed() {
    return abort(AbortCause.CONFLICT);
  }

  @Override
  protected final Abort abortExplicitly(int code) {
    return abort(AbortCause.EXPLICIT);
  }
}
