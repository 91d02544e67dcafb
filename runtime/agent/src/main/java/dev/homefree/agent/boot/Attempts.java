package dev.homefree.agent.boot;

import java.util.Arrays;
import jdk.internal.vm.annotation.DontInline;
import jdk.internal.vm.annotation.ForceInline;
import org.jspecify.annotations.Nullable;

/** Finds each thread's {@link Attempt}. */
final class Attempts {
  private static final ThreadLocal<Attempt> CURRENT = new ThreadLocal<>();

  /**
   * By a thread's id, an attempt that may be its own. Racy, since only its final field is trusted.
   */
  private static final Attempt[] RECENT = new Attempt[256];

  static {
    Arrays.fill(RECENT, new Attempt(-1));
  }

  private Attempts() {}

  /** Returns an attempt that is most often this thread's. */
  @ForceInline
  static Attempt recent(long thread) {
    return RECENT[slotOf(thread)];
  }

  static void remember(Attempt attempt) {
    if (recent(attempt.thread) != attempt) {
      RECENT[slotOf(attempt.thread)] = attempt;
    }
  }

  /** Returns null if there is no memory for one. */
  @DontInline
  static @Nullable Attempt own() {
    try {
      Attempt attempt = CURRENT.get();
      if (attempt == null) {
        attempt = new Attempt(Peek.threadId());
        CURRENT.set(attempt);
      }
      return attempt;
    } catch (OutOfMemoryError notThePrograms) {
      return null;
    }
  }

  @ForceInline
  private static int slotOf(long thread) {
    return (int) thread & (RECENT.length - 1);
  }
}
