package dev.homefree.internal.base.section;

import dev.homefree.AbortCause;
import dev.homefree.SectionPath;

/**
 * A lock's totals. Threads count in their own {@link Tally}, so that a section writes no shared
 * memory and the lock does not grow with its threads; a snapshot adds those to what has been folded
 * in here. This monitor keeps a fold from being seen twice or not at all.
 */
@SuppressWarnings("EnumOrdinal") // The indexes never leave this JVM.
public final class Counters {
  private static final int PATHS = SectionPath.values().length;

  static final int SIZE = PATHS + AbortCause.values().length;

  private final int id;
  private final long[] folded = new long[SIZE];

  Counters(int id) {
    this.id = id;
  }

  public static int indexOf(SectionPath path) {
    return path.ordinal();
  }

  public static int indexOf(AbortCause cause) {
    return PATHS + cause.ordinal();
  }

  /** Returns the counts, indexed by {@code indexOf}. */
  public long[] snapshot() {
    Tallies.foldCollected();
    synchronized (this) {
      long[] sum = folded.clone();
      Tallies.addAllTo(this, sum);
      return sum;
    }
  }

  int id() {
    return id;
  }

  synchronized void fold(Tally tally) {
    tally.addTo(folded);
    tally.detach();
  }
}
