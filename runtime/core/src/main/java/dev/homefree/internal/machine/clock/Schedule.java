package dev.homefree.internal.machine.clock;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides which simulated thread runs next. */
public interface Schedule {
  /**
   * Picks a thread, or returns null if none can ever run. It may pick a sleeper that has a
   * deadline, which then times out.
   *
   * @param running the thread that asks and could go on, or null
   * @param strands all that have not ended, by core
   */
  @Nullable Strand next(@Nullable Strand running, List<Strand> strands);

  /** Returns whether time decides the order. If not, each access is one indivisible step. */
  default boolean isTimed() {
    return false;
  }

  /** Returns whether to abort the transaction that is about to make an access. */
  default boolean injectsAbort() {
    return false;
  }

  /** Notes what the running thread has just done. */
  default void log(Strand strand, String event) {}
}
