package dev.homefree.internal.base.section;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A thread's tallies, in a table indexed by lock. A lock may be in either of two slots. The table
 * grows with the locks in use up to a limit, past which a newcomer folds one of those tallies into
 * its lock's totals and takes its place. When the thread's state is collected, the next thread to
 * start or take a snapshot folds them all.
 */
final class Tallies extends WeakReference<ThreadState> {
  private static final int INITIAL_SLOTS = 4;
  private static final int MAX_SLOTS = 64;

  private static final Set<Tallies> LIVE = ConcurrentHashMap.newKeySet();
  private static final ReferenceQueue<ThreadState> COLLECTED = new ReferenceQueue<>();

  /** Volatile, to publish a new table to snapshots. They tolerate a slot that still looks empty. */
  private volatile @Nullable Tally[] table = new Tally[INITIAL_SLOTS];

  private int evictions;

  private Tallies(ThreadState state) {
    super(state, COLLECTED);
  }

  static Tallies register(ThreadState state) {
    foldCollected();
    Tallies tallies = new Tallies(state);
    LIVE.add(tallies);
    return tallies;
  }

  static void foldCollected() {
    for (Object gone = COLLECTED.poll(); gone != null; gone = COLLECTED.poll()) {
      ((Tallies) gone).foldAll();
      LIVE.remove(gone);
    }
  }

  static void addAllTo(Counters counters, long[] sum) {
    for (Tallies tallies : LIVE) {
      Tally tally = tallies.find(counters);
      if (tally != null) {
        tally.addTo(sum);
      }
    }
  }

  Tally of(Counters counters) {
    Tally tally = find(counters);
    return tally != null ? tally : attach(counters);
  }

  private @Nullable Tally find(Counters counters) {
    @Nullable Tally[] slots = table;
    int slot = System.identityHashCode(counters) & (slots.length - 1);
    Tally first = slots[slot];
    Tally second = slots[slot ^ 1];
    return first != null && first.belongsTo(counters)
        ? first
        : second != null && second.belongsTo(counters) ? second : null;
  }

  private Tally attach(Counters counters) {
    @Nullable Tally[] slots = table;
    int slot = System.identityHashCode(counters) & (slots.length - 1);
    if (slots[slot] != null) {
      slot ^= slots[slot ^ 1] == null ? 1 : evictions++ & 1;
    }
    Tally tally = slots[slot];
    if (tally != null && slots.length < MAX_SLOTS) {
      foldAll();
      table = new Tally[2 * slots.length];
      return attach(counters);
    }
    if (tally == null) {
      tally = new Tally();
      slots[slot] = tally;
    }
    tally.attachTo(counters);
    return tally;
  }

  private void foldAll() {
    for (Tally tally : table) {
      if (tally != null) {
        tally.fold();
      }
    }
  }
}
