package dev.homefree.internal.machine.tls;

import dev.homefree.machine.Profile;
import java.util.TreeMap;
import org.agrona.collections.Int2ObjectHashMap;

/**
 * The speculative lines that one core's uncommitted epochs keep in its cache. Each version takes a
 * way.
 */
final class Residency {
  /** Where a line is. */
  enum Place {
    CACHE,
    /** Just moved to the victim cache or the overflow area. */
    NEWLY_SPILLED,
    VICTIM_CACHE,
    OVERFLOW_AREA,
    NOWHERE
  }

  private final Profile profile;
  private final TableDesign design;
  private final TreeMap<Long, Int2ObjectHashMap<Place>> byEpoch = new TreeMap<>();
  private final int[] waysUsed;
  private int victims;

  Residency(Profile profile, TableDesign design) {
    this.profile = profile;
    this.design = design;
    this.waysUsed = new int[profile.sets()];
  }

  Place place(long epoch, int line, long head) {
    while (!byEpoch.isEmpty() && byEpoch.firstKey() < head) {
      release(byEpoch.firstKey());
    }
    Int2ObjectHashMap<Place> own =
        byEpoch.computeIfAbsent(epoch, unused -> new Int2ObjectHashMap<>());
    Place known = own.get(line);
    if (known != null) {
      return known;
    }
    if (profile.unbounded() || waysUsed[setOf(line)] < profile.ways()) {
      waysUsed[setOf(line)]++;
      own.put(line, Place.CACHE);
      return Place.CACHE;
    }
    if (victims < design.victimLines()) {
      victims++;
      own.put(line, Place.VICTIM_CACHE);
    } else if (design.spills()) {
      own.put(line, Place.OVERFLOW_AREA);
    } else {
      return Place.NOWHERE;
    }
    return Place.NEWLY_SPILLED;
  }

  void release(long epoch) {
    Int2ObjectHashMap<Place> lines = byEpoch.remove(epoch);
    if (lines != null) {
      lines.forEachInt(
          (line, place) -> {
            waysUsed[setOf(line)] -= place == Place.CACHE ? 1 : 0;
            victims -= place == Place.VICTIM_CACHE ? 1 : 0;
          });
    }
  }

  private int setOf(int line) {
    return line & (profile.sets() - 1);
  }
}
