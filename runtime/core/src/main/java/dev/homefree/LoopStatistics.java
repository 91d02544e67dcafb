package dev.homefree;

import dev.homefree.internal.base.loop.LoopCounts;

/** What the finished runs of a {@link SpeculativeLoop} add up to. Immutable. */
public sealed interface LoopStatistics permits LoopCounts {
  /** Returns how many iterations have committed. In a loop of steps, each step counts as one. */
  default long iterations() {
    return speculative() + nonSpeculative();
  }

  /** Returns the committed iterations that began before their predecessors had all committed. */
  long speculative();

  /** Returns the committed iterations that were homefree from their start. */
  long nonSpeculative();

  /** Returns how many iterations were begun by epochs that were then squashed. */
  long discarded();

  /** Returns how many epochs have committed. A loop that runs sequentially makes none. */
  long epochs();

  long squashes();

  long squashes(SquashCause cause);

  /** Returns how often an epoch ran out of room, and waited until it was homefree. */
  long suspensions();

  long count(LoopEvent event);
}
