package dev.homefree.bench.workload.stamp.bayes;

import dev.homefree.Tx;
import dev.homefree.collection.TxTreeMap;
import java.util.ArrayList;
import java.util.List;

/** The shared graph: sorted sets of parents and of children for each variable. */
final class Network {
  private final List<TxTreeMap<Integer, Boolean>> parents = new ArrayList<>();
  private final List<TxTreeMap<Integer, Boolean>> children = new ArrayList<>();

  Network(int variables) {
    for (int variable = 0; variable < variables; variable++) {
      parents.add(new TxTreeMap<>());
      children.add(new TxTreeMap<>());
    }
  }

  long parents(Tx tx, int variable) {
    return members(tx, parents.get(variable));
  }

  long children(Tx tx, int variable) {
    return members(tx, children.get(variable));
  }

  /** Returns {@code variables} and all that their edges lead to. */
  long reachableFrom(Tx tx, long variables) {
    long visited = 0;
    for (long waiting = variables; waiting != 0; waiting &= ~visited) {
      visited |= Long.lowestOneBit(waiting);
      waiting |= children(tx, Long.numberOfTrailingZeros(waiting));
    }
    return visited;
  }

  /** Whether a longer path runs beside an edge, so that reversing it would close a cycle. */
  boolean hasDetour(Tx tx, int from, int to) {
    return (reachableFrom(tx, children(tx, from) & ~(1L << to)) & (1L << to)) != 0;
  }

  void insert(Tx tx, int from, int to) {
    parents.get(to).put(tx, from, true);
    children.get(from).put(tx, to, true);
  }

  void remove(Tx tx, int from, int to) {
    parents.get(to).remove(tx, from);
    children.get(from).remove(tx, to);
  }

  private static long members(Tx tx, TxTreeMap<Integer, Boolean> set) {
    long[] members = {0};
    set.forEach(tx, (variable, present) -> members[0] |= 1L << variable);
    return members[0];
  }
}
