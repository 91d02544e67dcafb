package dev.homefree.internal.machine.chunk;

import dev.homefree.machine.Profile;
import java.util.BitSet;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.IntHashSet;

/**
 * How a chunk's lines fill its cache's sets, and Bulk's ways of living with that. Confined to its
 * thread.
 */
final class Occupancy {
  private final Profile profile;
  private final boolean pinsReads;
  private final IntHashSet pinned = new IntHashSet();
  private final IntHashSet spilled = new IntHashSet();
  private final int[] pinnedBySet;
  private final BitSet speculativeSets = new BitSet();

  /** By set: how many lines this thread has committed there and not written back. */
  private final Int2ObjectHashMap<IntHashSet> committedBySet = new Int2ObjectHashMap<>();

  /**
   * Makes one for a design in which lines that were only read must stay in the cache, or may leave.
   */
  Occupancy(Profile profile, boolean pinsReads) {
    this.profile = profile;
    this.pinsReads = pinsReads;
    this.pinnedBySet = new int[profile.sets()];
  }

  private int setOf(int line) {
    return line & (profile.sets() - 1);
  }

  /** Notes an access, and returns whether its line is the one too many for its set. */
  boolean overflows(int line, boolean write) {
    if (!(write || pinsReads)
        || profile.unbounded()
        || spilled.contains(line)
        || !pinned.add(line)) {
      return false;
    }
    return ++pinnedBySet[setOf(line)] > profile.ways() && spilled.add(line);
  }

  /** Bulk's bit O. */
  boolean hasSpilled() {
    return !spilled.isEmpty();
  }

  /**
   * The set restriction: a set's dirty lines are all speculative or all committed, or a squash that
   * went by an aliased W could drop good data. Returns how many must be written back before this
   * store.
   */
  int claimSet(int line) {
    int set = setOf(line);
    if (speculativeSets.get(set)) {
      return 0;
    }
    speculativeSets.set(set);
    IntHashSet dirty = committedBySet.remove(set);
    return dirty == null ? 0 : Math.min(dirty.size(), profile.ways());
  }

  void end(boolean committed) {
    for (IntHashSet.IntIterator each = pinned.iterator(); each.hasNext(); ) {
      int line = each.nextValue();
      pinnedBySet[setOf(line)] = 0;
      if (committed && speculativeSets.get(setOf(line))) {
        committedBySet.computeIfAbsent(setOf(line), unused -> new IntHashSet()).add(line);
      }
    }
    pinned.clear();
    spilled.clear();
    speculativeSets.clear();
  }
}
