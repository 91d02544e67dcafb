package dev.homefree.internal.base.section;

import dev.homefree.Tx;
import dev.homefree.TxFunction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the actions that a section left for after its commit. */
public final class Effects {
  private Effects() {}

  /**
   * Runs every action, whatever the others do. Failures are added to the body's own exception if
   * there is one; otherwise the first is thrown with the rest added to it.
   */
  static void runAll(List<Runnable> actions, @Nullable Throwable bodyFailure) {
    Throwable first = bodyFailure;
    for (Runnable action : actions) {
      try {
        action.run();
      } catch (Throwable failure) {
        if (first == null) {
          first = failure;
        } else if (first != failure) {
          first.addSuppressed(failure);
        }
      }
    }
    if (first != null && bodyFailure == null) {
      Effects.<RuntimeException>rethrow(first);
    }
  }

  @SuppressWarnings("unchecked") // Other JVM languages throw checked exceptions from a Runnable.
  public static <X extends Throwable> void rethrow(Throwable failure) throws X {
    throw (X) failure;
  }

  /** For a caller that declares the body's exception itself. */
  @SuppressWarnings("unchecked") // Nothing checks an exception's type at run time.
  public static <T extends @Nullable Object> T applyUnchecked(
      TxFunction<? extends T, ?> body, Tx tx) {
    return ((TxFunction<? extends T, RuntimeException>) body).apply(tx);
  }
}
