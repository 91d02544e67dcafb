package dev.homefree.internal.base.section;

import dev.homefree.internal.base.memory.Abort;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Keeps a discarded attempt from using up its thread's interrupt. */
public final class Interrupts {
  private static final int MOST_CAUSES = 32;

  private Interrupts() {}

  /**
   * Sets the status again if the attempt began with it set, or threw because of an interrupt.
   *
   * @param thrown what the attempt threw, if anything
   */
  public static void giveBack(boolean pendingAtStart, @Nullable Throwable thrown) {
    if (pendingAtStart || (thrown != null && thrown != Abort.SIGNAL && isBehind(thrown))) {
      Thread.currentThread().interrupt();
    }
  }

  private static boolean isBehind(@Nullable Throwable thrown) {
    Throwable cause = thrown;
    for (int depth = 0;
        depth < MOST_CAUSES && cause != null && !isFromAnotherThread(cause);
        depth++) {
      if (cause instanceof InterruptedException
          || (cause instanceof InterruptedIOException
              && !(cause instanceof SocketTimeoutException))) {
        return true;
      }
      cause = cause.getCause();
    }
    return false;
  }

  private static boolean isFromAnotherThread(Throwable cause) {
    return cause instanceof ExecutionException || cause instanceof CompletionException;
  }
}
