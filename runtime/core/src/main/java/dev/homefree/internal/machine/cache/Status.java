package dev.homefree.internal.machine.cache;

import dev.homefree.AbortCause;
import dev.homefree.machine.TransactionResult;
import org.jspecify.annotations.Nullable;

/** How a transaction ended, with what the schemes and reports want beyond the status word. */
public final class Status implements TransactionResult {
  public static final Status COMMITTED = new Status(null, -1, 0, null);

  private static final int EXPLICIT = 1;
  private static final int RETRY = 1 << 1;
  private static final int CONFLICT = 1 << 2;
  private static final int CAPACITY = 1 << 3;
  private static final int NESTED = 1 << 5;
  private static final int CODE_SHIFT = 24;

  private final @Nullable AbortCause cause;
  private final int word;
  private final int line;
  private final @Nullable Conflict conflict;

  private Status(@Nullable AbortCause cause, int word, int line, @Nullable Conflict conflict) {
    this.cause = cause;
    this.word = word;
    this.line = line;
    this.conflict = conflict;
  }

  static Status aborted(AbortCause cause, int code, boolean nested) {
    int bits =
        switch (cause) {
          case EXPLICIT -> EXPLICIT | code << CODE_SHIFT;
          case CONFLICT -> CONFLICT | RETRY;
          case CAPACITY -> CAPACITY;
          case LOCK_BUSY, SPURIOUS, IRREVOCABLE, NESTING, EXCEPTION, LOCK_NOT_RESTORED -> 0;
        };
    return new Status(cause, nested ? bits | NESTED : bits, 0, null);
  }

  Status onLine(int conflictLine, @Nullable Conflict traced) {
    return new Status(cause, word, conflictLine, traced);
  }

  /** The line that conflicted, or zero. */
  public int line() {
    return line;
  }

  @Nullable Conflict conflict() {
    return conflict;
  }

  @Override
  public boolean committed() {
    return cause == null;
  }

  @Override
  public AbortCause cause() {
    if (cause == null) {
      throw new IllegalStateException("the transaction committed");
    }
    return cause;
  }

  @Override
  public int status() {
    return word;
  }

  @Override
  public boolean mayRetry() {
    return !committed() && (word & RETRY) != 0;
  }

  @Override
  public int code() {
    return committed() ? 0 : word >>> CODE_SHIFT;
  }

  @Override
  public String toString() {
    return committed() ? "committed" : "aborted: %s, status 0x%02x".formatted(cause, word);
  }
}
