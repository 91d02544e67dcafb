package dev.homefree.bench.workload.stamp.bayes;

import dev.homefree.Tx;
import dev.homefree.TxDouble;
import dev.homefree.TxDoubleArray;
import dev.homefree.TxInt;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import dev.homefree.collection.TxPriorityQueue;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * First proposes a parent for each variable. Then threads take the best proposal, apply it, score
 * the result, and propose the next change for the same variable, until none is left.
 */
final class BayesJob implements Job {
  private final Records records;
  private final Rules rules;
  private final Guard guard;
  private final Network network;
  private final TxPriorityQueue<Change> proposals = new TxPriorityQueue<>(Change.BEST_FIRST);
  private final TxDoubleArray likelihoods;
  private final TxDouble totalLikelihood = new TxDouble("total likelihood", 0);
  private final TxInt edges = new TxInt("edges", 0);
  private final AtomicInteger nextVariable = new AtomicInteger();

  /** Changes between the phases, so the barrier orders it. */
  private boolean climbing;

  BayesJob(Records records, Rules rules, Guard guard) {
    this.records = records;
    this.rules = rules;
    this.guard = guard;
    network = new Network(records.variables());
    likelihoods = new TxDoubleArray("likelihoods", records.variables());
  }

  @Override
  public Worker newWorker(int index) {
    return new Learner();
  }

  @Override
  public boolean nextPhase() {
    boolean wasFirst = !climbing;
    climbing = true;
    return wasFirst;
  }

  @Override
  public Map<String, Object> result() {
    var result = new LinkedHashMap<String, Object>();
    result.put("edges", (long) edges.get(Tx.plain()));
    result.put("score", Math.round(score()));
    return result;
  }

  @Override
  public void verify() {
    new NetworkVerifier(records, rules).verify(parents(), score(), learnSequentially().parents());
  }

  long[] parents() {
    return IntStream.range(0, records.variables())
        .mapToLong(variable -> network.parents(Tx.plain(), variable))
        .toArray();
  }

  double score() {
    return totalLikelihood.get(Tx.plain()) - edges.get(Tx.plain()) * records.edgeCost();
  }

  BayesJob learnSequentially() {
    var job = new BayesJob(records, rules, new Guard.Sequential());
    do {
      Worker worker = job.newWorker(0);
      while (worker.step()) {
        // Each step is a section.
      }
    } while (job.nextPhase());
    return job;
  }

  private enum Stage {
    TAKE,
    APPLY,
    RESCORE,
    SEARCH,
    PROPOSE
  }

  /** Each stage is one section. No body changes this object's fields. */
  private final class Learner implements Worker {
    private final Likelihood likelihood = new Likelihood(records, guard.meter());
    private final Search search = new Search(records, rules, network, likelihood);
    private Stage stage = Stage.TAKE;
    private Optional<Change> change = Optional.empty();

    @Override
    public boolean step() {
      if (stage == Stage.TAKE && !climbing) {
        return startVariable();
      }
      if (stage == Stage.TAKE) {
        change = guard.call(tx -> Optional.ofNullable(proposals.poll(tx)));
        stage = Stage.APPLY;
      } else if (change.isPresent()) {
        stage = advance(change.get());
      } else {
        // A thread that proposes also takes again, so no proposal is left behind.
        return false;
      }
      return true;
    }

    /** Nothing changes the graph in the first phase, so this search needs no section. */
    private boolean startVariable() {
      int variable = nextVariable.getAndIncrement();
      if (variable >= records.variables()) {
        return false;
      }
      change = search.best(Tx.plain(), variable);
      stage = change.isPresent() ? Stage.PROPOSE : Stage.TAKE;
      return guard.call(tx -> rescore(tx, variable));
    }

    private Stage advance(Change current) {
      return switch (stage) {
        case APPLY ->
            guard.call(tx -> current.tryApply(tx, network)) ? Stage.RESCORE : Stage.SEARCH;
        case RESCORE -> {
          guard.call(tx -> account(tx, current));
          yield Stage.SEARCH;
        }
        case SEARCH -> {
          change = guard.call(tx -> search.best(tx, current.to()));
          yield change.isPresent() ? Stage.PROPOSE : Stage.TAKE;
        }
        case PROPOSE ->
            guard.call(
                tx -> {
                  proposals.add(tx, current);
                  return Stage.TAKE;
                });
        case TAKE -> throw new IllegalStateException("no change has been taken");
      };
    }

    private boolean account(Tx tx, Change applied) {
      switch (applied.kind()) {
        case INSERT -> edges.set(tx, edges.get(tx) + 1);
        case REMOVE -> edges.set(tx, edges.get(tx) - 1);
        case REVERSE -> rescore(tx, applied.from());
      }
      return rescore(tx, applied.to());
    }

    private boolean rescore(Tx tx, int variable) {
      double now = likelihood.of(variable, network.parents(tx, variable));
      double gain = now - likelihoods.get(tx, variable);
      likelihoods.set(tx, variable, now);
      totalLikelihood.set(tx, totalLikelihood.get(tx) + gain);
      return true;
    }
  }
}
