package dev.homefree.bench.workload.stamp.bayes;

import dev.homefree.Tx;
import java.util.ArrayList;
import java.util.Optional;

/** Finds the best change to the edges into a variable. */
final class Search {
  /** Well above rounding error, which would otherwise turn an edge back and forth for ever. */
  private static final double MIN_GAIN = 1e-6;

  private final Network network;
  private final Likelihood likelihood;
  private final int variables;
  private final int maxParents;
  private final double edgeCost;
  private final double insertCost;

  Search(Records records, Rules rules, Network network, Likelihood likelihood) {
    this.network = network;
    this.likelihood = likelihood;
    variables = records.variables();
    maxParents = rules.maxParents();
    edgeCost = records.edgeCost();
    insertCost = edgeCost * rules.insertPenalty();
  }

  /** Returns nothing if no change raises the score. */
  Optional<Change> best(Tx tx, int to) {
    long parents = network.parents(tx, to);
    double present = likelihood.of(to, parents);
    long barred = Long.bitCount(parents) < maxParents ? network.reachableFrom(tx, 1L << to) : -1;
    var changes = new ArrayList<Change>();
    for (int from = 0; from < variables; from++) {
      long bit = 1L << from;
      if ((parents & bit) != 0) {
        double loss = present - likelihood.of(to, parents & ~bit);
        changes.add(new Change(Change.Kind.REMOVE, from, to, edgeCost - loss, parents, 0));
        long fromParents = network.parents(tx, from);
        if (Long.bitCount(fromParents) < maxParents && !network.hasDetour(tx, from, to)) {
          double gain =
              likelihood.of(from, fromParents | (1L << to)) - likelihood.of(from, fromParents);
          changes.add(new Change(Change.Kind.REVERSE, from, to, gain - loss, parents, fromParents));
        }
      } else if ((barred & bit) == 0) {
        double gain = likelihood.of(to, parents | bit) - present;
        changes.add(new Change(Change.Kind.INSERT, from, to, gain - insertCost, parents, 0));
      }
    }
    return changes.stream().filter(change -> change.gain() > MIN_GAIN).min(Change.BEST_FIRST);
  }
}
