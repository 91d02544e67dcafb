package dev.homefree.bench.workload.stamp.bayes;

import dev.homefree.Tx;
import java.util.Comparator;

/**
 * A proposal for the edge from one variable to another.
 *
 * @param toParents the parents of {@code to} for which the gain was worked out
 * @param fromParents likewise, for a reversal only
 */
record Change(Kind kind, int from, int to, double gain, long toParents, long fromParents) {
  static final Comparator<Change> BEST_FIRST =
      Comparator.comparingDouble(Change::gain).reversed().thenComparingInt(Change::to);

  enum Kind {
    INSERT,
    REMOVE,
    REVERSE
  }

  /** Makes the change, unless its gain is out of date or it would now close a cycle. */
  boolean tryApply(Tx tx, Network network) {
    boolean valid =
        network.parents(tx, to) == toParents
            && switch (kind) {
              case INSERT -> (network.reachableFrom(tx, 1L << to) & (1L << from)) == 0;
              case REMOVE -> true;
              case REVERSE ->
                  network.parents(tx, from) == fromParents && !network.hasDetour(tx, from, to);
            };
    if (!valid) {
      return false;
    }
    switch (kind) {
      case INSERT -> network.insert(tx, from, to);
      case REMOVE -> network.remove(tx, from, to);
      case REVERSE -> {
        network.remove(tx, from, to);
        network.insert(tx, /* from= */ to, /* to= */ from);
      }
    }
    return true;
  }
}
