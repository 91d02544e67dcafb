package dev.homefree.internal.machine.cache;

import dev.homefree.machine.Cost;
import dev.homefree.machine.Interconnect;
import dev.homefree.machine.Profile;

/** How far apart a machine's cores are, in cycles. */
public final class Distances {
  private final Profile profile;
  private final int columns;
  private final int rows;

  Distances(Profile profile, int cores) {
    this.profile = profile;
    int nodes = (cores - 1) / profile.coresPerNode() + 1;
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(nodes - 1);
    this.columns = 1 << ((bits + 1) / 2);
    this.rows = (nodes - 1) / columns + 1;
  }

  public int oneWay(int fromCore, int toCore) {
    int from = fromCore / profile.coresPerNode();
    int to = toCore / profile.coresPerNode();
    if (from == to) {
      return 0;
    }
    int links =
        profile.interconnect() == Interconnect.CROSSBAR
            ? 1
            : links(from % columns - to % columns, columns)
                + links(from / columns - to / columns, rows);
    return profile.cycles(Cost.REMOTE) + links * profile.cycles(Cost.HOP);
  }

  int roundTrip(int fromCore, int toCore) {
    return 2 * oneWay(fromCore, toCore);
  }

  private int links(int offset, int length) {
    int straight = Math.abs(offset);
    return profile.interconnect() == Interconnect.TORUS
        ? Math.min(straight, length - straight)
        : straight;
  }
}
