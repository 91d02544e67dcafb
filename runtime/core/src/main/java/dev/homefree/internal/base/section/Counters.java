package dev.homefree.internal.base.section;

import static java.util.Objects.requireNonNull;

import dev.homefree.AbortCause;
import dev.homefree.SectionPath;
import dev.homefree.internal.base.memory.VarHandles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/**
 * A lock's totals. Threads count in their own {@link Tally}, so that a section writes no shared
 * memory and the lock does not grow with its threads; a snapshot adds those to what has been folded
 * in here. A lock that has only been read needs no more than this object's two fields.
 */
@SuppressWarnings("EnumOrdinal") // The indexes never leave this JVM.
public abstract class Counters {
  private static final int PATHS = SectionPath.values().length;
  static final int SIZE = PATHS + AbortCause.values().length;

  private static final int BUSY = -1;
  private static final VarHandle READS =
      VarHandles.field(MethodHandles.lookup(), "reads", int.class);
  private static final VarHandle EXTRAS =
      VarHandles.field(MethodHandles.lookup(), "extras", Extras.class);

  /**
   * Folded read-only sections. BUSY locks this and the other totals, which keeps a fold from being
   * seen twice or not at all, for one atomic instruction.
   */
  @SuppressWarnings("unused")
  private volatile int reads;

  /** Set once, by CAS. */
  @SuppressWarnings("unused")
  private volatile @Nullable Extras extras;

  Counters() {}

  public static int indexOf(SectionPath path) {
    return path.ordinal();
  }

  public static int indexOf(AbortCause cause) {
    return PATHS + cause.ordinal();
  }

  protected Extras newExtras() {
    return new Extras();
  }

  /** Adds whatever the engine counts by itself. */
  protected void addOwnCounts(long[] sum) {}

  protected final @Nullable Extras extrasIfAny() {
    return extras;
  }

  protected final Extras extras() {
    if (extras == null) {
      EXTRAS.compareAndSet(this, null, newExtras());
    }
    return requireNonNull(extras);
  }

  /** Returns the counts, indexed by {@code indexOf}. */
  public final long[] snapshot() {
    Tallies.foldCollected();
    int folded = lockTotals();
    try {
      Extras more = extras;
      long[] sum = more == null || more.counts == null ? new long[SIZE] : more.counts.clone();
      sum[indexOf(SectionPath.READ_ONLY)] += folded;
      addOwnCounts(sum);
      Tallies.addAllTo(this, sum);
      return sum;
    } finally {
      reads = folded;
    }
  }

  final void fold(Tally tally) {
    int folded = lockTotals();
    try {
      if (tally.hasOnlyReads() && folded + tally.reads() <= Integer.MAX_VALUE) {
        folded += (int) tally.reads();
      } else {
        tally.addTo(countsOf(extras()));
      }
      tally.detach();
      READS.setRelease(this, folded);
    } catch (Throwable outOfStackOrHeap) {
      reads = folded;
      throw outOfStackOrHeap;
    }
  }

  private static long[] countsOf(Extras extras) {
    if (extras.counts == null) {
      extras.counts = new long[SIZE];
    }
    return extras.counts;
  }

  private int lockTotals() {
    int folded = (int) READS.getAndSet(this, BUSY);
    if (folded == BUSY) {
      for (IdleStrategy backoff = Backoff.start();
          folded == BUSY;
          folded = (int) READS.getAndSet(this, BUSY)) {
        backoff.idle();
      }
    }
    return folded;
  }
}
