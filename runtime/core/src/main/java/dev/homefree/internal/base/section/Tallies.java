package dev.homefree.internal.base.section;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A thread's tallies, in a table indexed by lock. The table grows with the locks in use up to a
 * limit, past which a newcomer folds its slot's tally into that lock's totals and takes its place.
 * When the thread's state is collected, the next thread to start or take a snapshot folds them all.
 */
final class Tallies extends WeakReference<ThreadState> {
  private static final int INITIAL_SLOTS = 4;
  private static final int MAX_SLOTS = 256;

  private static final Set<Tallies> LIVE = ConcurrentHashMap.newKeySet();
  private static final ReferenceQueue<ThreadState> COLLECTED = new ReferenceQueue<>();

  /** Volatile, to publish a new table to snapshots. They tolerate a slot that still looks empty. */
  private volatile @Nullable Tally[] table = new Tally[INITIAL_SLOTS];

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
      Tally tally = tallies.inSlotOf(counters);
      if (tally != null && tally.belongsTo(counters)) {
        tally.addTo(sum);
      }
    }
  }

  Tally of(Counters counters) {
    Tally tally = inSlotOf(counters);
    return tally != null && tally.belongsTo(counters) ? tally : attach(counters);
  }

  private @Nullable Tally inSlotOf(Counters counters) {
    @Nullable Tally[] slots = table;
    return slots[counters.id() & (slots.length - 1)];
  }

  private Tally attach(Counters counters) {
    Tally tally = inSlotOf(counters);
    if (tally != null && table.length < MAX_SLOTS) {
      foldAll();
      table = new Tally[2 * table.length];
      tally = null;
    }
    if (tally == null) {
      tally = new Tally();
      @Nullable Tally[] slots = table;
      slots[counters.id() & (slots.length - 1)] = tally;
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
