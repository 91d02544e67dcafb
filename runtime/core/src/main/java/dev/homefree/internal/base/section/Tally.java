package dev.homefree.internal.base.section;

import dev.homefree.AbortCause;
import dev.homefree.SectionPath;
import dev.homefree.internal.base.memory.Padding;
import dev.homefree.internal.base.memory.VarHandles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * One thread's counts for one lock. Only that thread writes them, opaquely, so that a snapshot sees
 * whole and recent values.
 */
public final class Tally extends Padding {
  private static final VarHandle COUNT = MethodHandles.arrayElementVarHandle(long[].class);
  private static final VarHandle READS =
      VarHandles.field(MethodHandles.lookup(), "reads", long.class);
  private static final VarHandle OWNER =
      VarHandles.field(MethodHandles.lookup(), "owner", Counters.class);

  static final Tally NONE = new Tally();

  private long reads;

  /**
   * Released after the counts are zeroed, so a snapshot that finds its lock here sees no others.
   */
  private @Nullable Counters owner;

  /** All but the reads, padded. Volatile, to publish it to snapshots. */
  private volatile long @Nullable [] others;

  private @Nullable LoadSample sample;

  @SuppressWarnings("unused") // Padding's counterpart, on the far side.
  private @Nullable Object q0, q1, q2, q3, q4, q5, q6, q7, q8, q9, q10, q11, q12, q13, q14, q15;

  public void countRead() {
    READS.setOpaque(this, reads + 1);
  }

  public void count(SectionPath path) {
    if (path == SectionPath.READ_ONLY) {
      countRead();
    } else {
      increment(Counters.indexOf(path));
    }
  }

  void count(AbortCause cause) {
    increment(Counters.indexOf(cause));
  }

  /** Returns the sample, having added to it the read-only sections since it was last asked for. */
  public LoadSample sample() {
    if (sample == null) {
      sample = new LoadSample();
    }
    sample.sections += reads - sample.readsSeen;
    sample.readsSeen = reads;
    return sample;
  }

  private void increment(int index) {
    long[] counts = others;
    if (counts == null) {
      counts = new long[Padding.LONGS + Counters.SIZE + Padding.LONGS];
      others = counts;
    }
    COUNT.setOpaque(counts, Padding.LONGS + index, counts[Padding.LONGS + index] + 1);
  }

  long reads() {
    return (long) READS.getOpaque(this);
  }

  boolean hasOnlyReads() {
    return others == null;
  }

  boolean belongsTo(Counters counters) {
    return OWNER.getAcquire(this) == counters;
  }

  /** The same, for the tally's own thread. */
  boolean isStillFor(Counters counters) {
    return owner == counters;
  }

  void attachTo(Counters counters) {
    fold();
    OWNER.setRelease(this, counters);
  }

  void fold() {
    Counters current = (Counters) OWNER.getAcquire(this);
    if (current != null) {
      current.fold(this);
    }
  }

  void addTo(long[] sum) {
    sum[Counters.indexOf(SectionPath.READ_ONLY)] += reads();
    long[] counts = others;
    for (int i = 0; counts != null && i < sum.length; i++) {
      sum[i] += (long) COUNT.getOpaque(counts, Padding.LONGS + i);
    }
  }

  void detach() {
    owner = null;
    reads = 0;
    sample = null;
    if (others != null) {
      others = null;
    }
  }
}
