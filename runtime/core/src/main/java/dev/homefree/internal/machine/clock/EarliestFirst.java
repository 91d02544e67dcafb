package dev.homefree.internal.machine.clock;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The simulated clock: the thread with the lowest time goes first.
 *
 * <p>Switching real threads is dear, so a thread runs on for as long as nobody could tell. A
 * <em>visible</em> step, one that changes what another core has cached, waits until all the others
 * have caught up. Any other step waits only for the visible steps that might come before it, and a
 * thread that has not begun one is a request's latency away from its next.
 */
public final class EarliestFirst implements Schedule {
  @Override
  public @Nullable Strand next(@Nullable Strand running, List<Strand> strands) {
    Strand earliest = null;
    for (Strand strand : strands) {
      if (strand.dueTime() != Strand.NEVER
          && (earliest == null || strand.dueTime() < earliest.dueTime())) {
        earliest = strand;
      }
    }
    return earliest;
  }

  @Override
  public boolean isTimed() {
    return true;
  }
}
