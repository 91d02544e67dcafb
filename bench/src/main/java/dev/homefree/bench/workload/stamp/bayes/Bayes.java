package dev.homefree.bench.workload.stamp.bayes;

import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.stamp.Choices;
import dev.homefree.bench.workload.stamp.StampWorkload;

/** Structure learning as a workload: long sections that read much of a graph that others change. */
public final class Bayes extends StampWorkload {
  private static final int MAX_RECORDS = 1 << 16;
  private static final int MAX_PARENTS = 16;
  private static final int MAX_PENALTY = 1000;

  private static final Parameter VARIABLES = new Parameter("variables", "binary variables: 32");
  private static final Parameter RECORDS =
      new Parameter("records", "observations to learn from: 1024, or 4096 if full");
  private static final Parameter PARENTS =
      new Parameter(
          "parents", "most parents of a variable in the hidden network: 2, or 10 if full");
  private static final Parameter PARENT_PERCENT =
      new Parameter("parent-percent", "chance of each of those parents: 20, or 40 if full");
  private static final Parameter INSERT_PENALTY =
      new Parameter("insert-penalty", "how many times its cost a new edge must gain: 2");
  private static final Parameter LEARNT_PARENTS =
      new Parameter("learnt-parents", "most parents to learn for a variable: 2, or 8 if full");

  public Bayes() {
    super(
        "bayes",
        "STAMP's learner of a Bayesian network, from generated records",
        Parameter.PRESET,
        VARIABLES,
        RECORDS,
        PARENTS,
        PARENT_PERCENT,
        INSERT_PENALTY,
        LEARNT_PARENTS);
  }

  @Override
  protected Jobs prepare(Choices options, Settings settings) {
    refuseInputAndSize(settings, "--preset, --variables or --records");
    int variables = options.integer(VARIABLES, 32, 1, Long.SIZE);
    int records = options.sized(RECORDS, 1024, 4096, 1, MAX_RECORDS);
    int parents = options.sized(PARENTS, 2, 10, 0, MAX_PARENTS);
    int percent = options.sized(PARENT_PERCENT, 20, 40, 0, 100);
    var rules =
        new Rules(
            options.integer(INSERT_PENALTY, 2, 1, MAX_PENALTY),
            options.sized(LEARNT_PARENTS, 2, 8, 1, MAX_PARENTS));
    long seed = settings.seed();
    return guard ->
        new BayesJob(Records.generate(variables, records, parents, percent, seed), rules, guard);
  }
}
