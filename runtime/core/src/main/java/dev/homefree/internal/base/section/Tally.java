package dev.homefree.internal.base.section;

import dev.homefree.AbortCause;
import dev.homefree.SectionPath;
import dev.homefree.internal.base.memory.Padding;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One thread's counts for one lock. */
public final class Tally {
  private static final VarHandle COUNT = MethodHandles.arrayElementVarHandle(long[].class);

  /** Written by one thread; opaque, so that a snapshot sees whole and recent values. */
  private final long[] counts = new long[Padding.LONGS + Counters.SIZE + Padding.LONGS];

  /** Set after the counts are zeroed, so a snapshot that finds its lock here sees no others. */
  private volatile @Nullable Counters owner;

  private final LoadSample sample = new LoadSample();

  public void count(SectionPath path) {
    increment(Counters.indexOf(path));
  }

  void count(AbortCause cause) {
    increment(Counters.indexOf(cause));
  }

  public LoadSample sample() {
    return sample;
  }

  private void increment(int index) {
    int padded = Padding.LONGS + index;
    COUNT.setOpaque(counts, padded, counts[padded] + 1);
  }

  boolean belongsTo(Counters counters) {
    return owner == counters;
  }

  void attachTo(Counters counters) {
    fold();
    sample.reset();
    owner = counters;
  }

  void fold() {
    Counters current = owner;
    if (current != null) {
      current.fold(this);
    }
  }

  void addTo(long[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += (long) COUNT.getOpaque(counts, Padding.LONGS + i);
    }
  }

  void detach() {
    owner = null;
    Arrays.fill(counts, 0);
  }
}
