package dev.homefree.internal.machine.cache;

import dev.homefree.machine.Cost;
import dev.homefree.machine.Profile;
import org.agrona.collections.Int2IntHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What lies beyond the L1s: each core's second level, the shared cache, and the lines' homes. It
 * only keeps time.
 */
final class Hierarchy {
  private static final int SHARED_WAYS = 16;

  private final Profile profile;
  private final Distances distances;
  private final @Nullable Tags[] secondLevels = new Tags[Board.MAX_CORES];
  private final Tags shared;
  private final Int2IntHashMap homes = new Int2IntHashMap(Directory.NO_CORE);

  Hierarchy(Profile profile, Distances distances) {
    this.profile = profile;
    this.distances = distances;
    this.shared = new Tags(profile.sharedCacheKilobytes(), SHARED_WAYS, profile.lineBytes());
  }

  /** Brings the line into the core's second level, and returns whether it was there already. */
  boolean touchSecondLevel(int core, int line) {
    if (profile.secondLevelKilobytes() == Profile.UNLIMITED) {
      return true;
    }
    int physical = Hyperthreads.firstOnCore(profile, core);
    Tags tags = secondLevels[physical];
    if (tags == null) {
      tags =
          new Tags(profile.secondLevelKilobytes(), profile.secondLevelWays(), profile.lineBytes());
      secondLevels[physical] = tags;
    }
    return tags.touch(line);
  }

  /** Fetches a line from its home, and returns the cycles. */
  int fetch(int core, int line) {
    return profile.cycles(Cost.MISS)
        + tripHome(core, line)
        + (shared.touch(line) ? 0 : profile.cycles(Cost.MEMORY));
  }

  int tripHome(int core, int line) {
    return profile.coresPerNode() == Board.MAX_CORES
        ? 0
        : distances.roundTrip(core, homeOf(line, core));
  }

  private int homeOf(int line, int toucher) {
    if (!homes.containsKey(line)) {
      homes.put(line, toucher);
    }
    return homes.get(line);
  }
}
