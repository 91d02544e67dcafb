package dev.homefree.internal.machine.cache;

import dev.homefree.machine.Profile;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Which lines an outer cache has. Each set is kept in order of use, the latest first. */
final class Tags {
  private static final int KILOBYTE = 1024;

  private final int ways;

  /** One more than each line, so that zero is a free way. */
  private final int[] tags;

  /** In place of the tags, for a cache that never evicts. */
  private final @Nullable BitSet all;

  Tags(int kilobytes, int ways, int lineBytes) {
    boolean unlimited = kilobytes == Profile.UNLIMITED;
    int lines = unlimited ? 0 : kilobytes * (KILOBYTE / lineBytes);
    this.ways = Math.max(1, Math.min(ways, lines));
    this.tags = new int[lines - lines % this.ways];
    this.all = unlimited ? new BitSet() : null;
  }

  /** Brings the line in, and returns whether it was there already. */
  boolean touch(int line) {
    if (all != null) {
      boolean present = all.get(line);
      all.set(line);
      return present;
    }
    if (tags.length == 0) {
      return false;
    }
    int first = line % (tags.length / ways) * ways;
    int way = first;
    while (way < first + ways - 1 && tags[way] != line + 1) {
      way++;
    }
    boolean present = tags[way] == line + 1;
    System.arraycopy(tags, first, tags, first + 1, way - first);
    tags[first] = line + 1;
    return present;
  }
}
