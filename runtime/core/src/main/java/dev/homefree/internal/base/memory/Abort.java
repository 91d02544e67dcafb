package dev.homefree.internal.base.memory;

/**
 * Unwinds a discarded attempt. It carries nothing: the engine remembers that the attempt is doomed,
 * and why, because the body may swallow or wrap this error.
 */
public final class Abort extends Error {
  @SuppressWarnings("StaticAssignmentOfThrowable") // No stack trace and no mutable state.
  public static final Abort SIGNAL = new Abort();

  private Abort() {
    super("a speculative attempt was aborted and will be retried", null, false, false);
  }
}
