package dev.homefree.internal.machine.tls;

import static java.util.Objects.requireNonNull;

import dev.homefree.machine.LoopBuilder;
import dev.homefree.machine.Profile;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.IntHashSet;

/**
 * The versions that one core keeps in its cache, which is its second level if that has a size. Each
 * takes a way. Under lazy merging a committed one stays until its way is needed, and then costs a
 * write-back.
 */
final class Residency {
  static final long NO_EPOCH = -1;

  private static final int KILOBYTE = 1024;

  /** Where a line is. */
  enum Place {
    CACHE,
    /** Just moved to the victim cache or the overflow area. */
    NEWLY_SPILLED,
    VICTIM_CACHE,
    OVERFLOW_AREA,
    NOWHERE
  }

  /** One uncommitted epoch's lines. */
  private static final class Lines {
    final Int2ObjectHashMap<Place> places = new Int2ObjectHashMap<>();
    final IntHashSet written = new IntHashSet();
    final BitSet writtenSets = new BitSet();
  }

  private final TableDesign design;
  private final int sets;
  private final int ways;
  private final TreeMap<Long, Lines> byEpoch = new TreeMap<>();
  private final int[] waysUsed;

  /** By set, the oldest first. A newer committed version of a line takes the older one's place. */
  private final Int2ObjectHashMap<Set<Integer>> unmerged = new Int2ObjectHashMap<>();

  private int victims;
  private int writeBacksDue;

  Residency(Profile profile, TableDesign design) {
    this.design = design;
    int kilobytes = profile.secondLevelKilobytes();
    boolean inFirstLevel = kilobytes == 0 || kilobytes == Profile.UNLIMITED;
    int associativity = inFirstLevel ? profile.ways() : profile.secondLevelWays();
    this.sets =
        inFirstLevel
            ? profile.sets()
            : Math.max(1, kilobytes * (KILOBYTE / profile.lineBytes()) / associativity);
    this.ways = profile.unbounded() ? Integer.MAX_VALUE : associativity;
    this.waysUsed = new int[sets];
  }

  Place place(long epoch, int line, long head) {
    commitBefore(head);
    Int2ObjectHashMap<Place> own = byEpoch.computeIfAbsent(epoch, unused -> new Lines()).places;
    Place known = own.get(line);
    if (known != null) {
      return known;
    }
    if (waysUsed[setOf(line)] < ways) {
      waysUsed[setOf(line)]++;
      evictIfFull(setOf(line));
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

  /** Notes a store to a line that has its place. */
  void markWritten(long epoch, int line) {
    Lines lines = requireNonNull(byEpoch.get(epoch));
    lines.written.add(line);
    lines.writtenSets.set(setOf(line));
  }

  /** Returns the latest earlier epoch that has written in the line's set, or {@link #NO_EPOCH}. */
  long earlierWriterOfSet(long epoch, int line) {
    for (Map.Entry<Long, Lines> earlier :
        byEpoch.headMap(epoch, false).descendingMap().entrySet()) {
      if (earlier.getValue().writtenSets.get(setOf(line))) {
        return earlier.getKey();
      }
    }
    return NO_EPOCH;
  }

  /** Makes every committed version due for a write-back. */
  void mergeAll(long head) {
    commitBefore(head);
    unmerged.values().forEach(lines -> writeBacksDue += lines.size());
    unmerged.clear();
  }

  int takeWriteBacksDue() {
    int due = writeBacksDue;
    writeBacksDue = 0;
    return due;
  }

  void squash(long epoch) {
    Lines lines = byEpoch.remove(epoch);
    if (lines != null) {
      free(lines);
    }
  }

  private void commitBefore(long head) {
    while (!byEpoch.isEmpty() && byEpoch.firstKey() < head) {
      Lines lines = byEpoch.pollFirstEntry().getValue();
      free(lines);
      if (design.merge() == LoopBuilder.Merge.LAZY) {
        lines.written.forEachInt(this::keepUnmerged);
      }
    }
  }

  private void keepUnmerged(int line) {
    unmerged.computeIfAbsent(setOf(line), unused -> new LinkedHashSet<>()).add(line);
    evictIfFull(setOf(line));
  }

  private void evictIfFull(int set) {
    Set<Integer> committed = unmerged.get(set);
    if (committed != null && committed.size() > ways - waysUsed[set]) {
      committed.remove(committed.iterator().next());
      writeBacksDue++;
    }
  }

  private void free(Lines lines) {
    lines.places.forEachInt(
        (line, place) -> {
          waysUsed[setOf(line)] -= place == Place.CACHE ? 1 : 0;
          victims -= place == Place.VICTIM_CACHE ? 1 : 0;
        });
  }

  private int setOf(int line) {
    return line % sets;
  }
}
