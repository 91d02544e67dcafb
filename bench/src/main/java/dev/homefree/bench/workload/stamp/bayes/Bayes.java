package dev.homefree.bench.workload.stamp.bayes;

import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Workload;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Structure learning as a workload: long sections that read much of a graph that others change. */
public final class Bayes implements Workload {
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

  @Override
  public String commandName() {
    return "bayes";
  }

  @Override
  public String description() {
    return "STAMP's learner of a Bayesian network, from generated records";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        Parameter.PRESET,
        VARIABLES,
        RECORDS,
        PARENTS,
        PARENT_PERCENT,
        INSERT_PENALTY,
        LEARNT_PARENTS);
  }

  @Override
  public LockProblem load(Settings settings) {
    settings.refuseInput(commandName());
    settings.refuseSize(commandName(), "--preset, --variables or --records");
    Arguments arguments = settings.arguments();
    return new LearningProblem(
        arguments.integer(VARIABLES, 32, 1, Long.SIZE),
        arguments.integer(RECORDS, arguments.byPreset(1024, 4096), 1, MAX_RECORDS),
        arguments.integer(PARENTS, arguments.byPreset(2, 10), 0, MAX_PARENTS),
        arguments.integer(PARENT_PERCENT, arguments.byPreset(20, 40), 0, 100),
        new Rules(
            arguments.integer(INSERT_PENALTY, 2, 1, MAX_PENALTY),
            arguments.integer(LEARNT_PARENTS, arguments.byPreset(2, 8), 1, MAX_PARENTS)),
        settings.seed());
  }

  private record LearningProblem(
      int variables, int records, int parents, int parentPercent, Rules rules, long seed)
      implements LockProblem {
    @Override
    public Map<String, Object> parameters() {
      var parameters = new LinkedHashMap<String, Object>();
      parameters.put(VARIABLES.name(), variables);
      parameters.put(RECORDS.name(), records);
      parameters.put(PARENTS.name(), parents);
      parameters.put(PARENT_PERCENT.name(), parentPercent);
      parameters.put(INSERT_PENALTY.name(), rules.insertPenalty());
      parameters.put(LEARNT_PARENTS.name(), rules.maxParents());
      return parameters;
    }

    @Override
    public boolean isFinite() {
      return true;
    }

    @Override
    public Job newJob(Guard guard) {
      return new BayesJob(
          Records.generate(variables, records, parents, parentPercent, seed), rules, guard);
    }
  }
}
