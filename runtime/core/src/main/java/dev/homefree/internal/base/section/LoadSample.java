package dev.homefree.internal.base.section;

import dev.homefree.internal.base.memory.Padding;

/** What one thread has seen of one lock since it last told that lock's tuner. Confined to it. */
public final class LoadSample extends Padding {
  /** Sections completed. */
  public long sections;

  /** Those among them that aborted or waited. */
  public int contended;

  /** How long the last attempt of one of those took, or zero if none was timed. */
  public long attemptNanos;

  /** Sections in a row that tried to speculate and ended up under the lock. */
  public int fallbacksInARow;

  /** How many chances to report the thread lets pass, so that reports stay rare. */
  public int stride;

  public int chancesPassed;
  public long reportedAtNanos;

  /** The tally's read-only sections that have been added to {@link #sections}. */
  long readsSeen;
}
