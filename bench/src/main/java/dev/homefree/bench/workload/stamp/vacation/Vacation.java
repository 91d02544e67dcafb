package dev.homefree.bench.workload.stamp.vacation;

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

/** The travel agency as a workload: sections of medium length that mostly search trees. */
public final class Vacation implements Workload {
  private static final int MAX_RELATIONS = 1 << 21;
  private static final int MAX_TASKS = 1 << 24;
  private static final int MAX_QUERIES = 1024;

  private static final Parameter RELATIONS =
      new Parameter("relations", "rows in each table at first");
  private static final Parameter TASKS = new Parameter("tasks", "tasks over all clients");
  private static final Parameter QUERIES = new Parameter("queries", "most items in one task");
  private static final Parameter QUERY_RANGE =
      new Parameter("query-range", "percent of the rows that tasks name");
  private static final Parameter USER_TASKS =
      new Parameter("user-tasks", "percent of the tasks that make reservations");

  @Override
  public String commandName() {
    return "vacation";
  }

  @Override
  public String description() {
    return "STAMP's travel reservation system";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        Parameter.PRESET, Parameter.CONTENTION, RELATIONS, TASKS, QUERIES, QUERY_RANGE, USER_TASKS);
  }

  @Override
  public LockProblem load(Settings settings) {
    settings.refuseInput(commandName());
    Arguments arguments = settings.arguments();
    settings.refuseSize(commandName(), "--relations");
    return new Season(
        arguments.integer(RELATIONS, arguments.byPreset(1 << 14, 1 << 20), 1, MAX_RELATIONS),
        arguments.integer(TASKS, arguments.byPreset(1 << 12, 1 << 22), 1, MAX_TASKS),
        arguments.integer(QUERIES, arguments.byContention(2, 4), 1, MAX_QUERIES),
        arguments.integer(QUERY_RANGE, arguments.byContention(90, 60), 1, 100),
        arguments.integer(USER_TASKS, arguments.byContention(98, 90), 0, 100),
        settings.seed());
  }

  record Season(int relations, int tasks, int queries, int rangePercent, int userPercent, long seed)
      implements LockProblem {
    /** Tasks name the ids below this. */
    int idBound() {
      return Math.max(1, (relations * rangePercent + 50) / 100);
    }

    @Override
    public Map<String, Object> parameters() {
      var parameters = new LinkedHashMap<String, Object>();
      parameters.put(RELATIONS.name(), relations);
      parameters.put(TASKS.name(), tasks);
      parameters.put(QUERIES.name(), queries);
      parameters.put(QUERY_RANGE.name(), rangePercent);
      parameters.put(USER_TASKS.name(), userPercent);
      return parameters;
    }

    @Override
    public boolean isFinite() {
      return true;
    }

    @Override
    public Job newJob(Guard guard) {
      return new VacationJob(this, guard);
    }
  }
}
