package dev.homefree.bench.workload.stamp.vacation;

import dev.homefree.bench.workload.HeapNeed;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.stamp.Choices;
import dev.homefree.bench.workload.stamp.StampWorkload;
import java.io.Serializable;

/** The travel agency as a workload: sections of medium length that mostly search trees. */
public final class Vacation extends StampWorkload {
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

  public Vacation() {
    super(
        "vacation",
        "STAMP's travel reservation system",
        Parameter.PRESET,
        Parameter.CONTENTION,
        RELATIONS,
        TASKS,
        QUERIES,
        QUERY_RANGE,
        USER_TASKS);
  }

  @Override
  protected Jobs prepare(Choices options, Settings settings) {
    refuseInputAndSize(settings, "--relations");
    var season =
        new Season(
            options.sized(RELATIONS, 1 << 14, 1 << 20, 1, MAX_RELATIONS),
            options.sized(TASKS, 1 << 12, 1 << 22, 1, MAX_TASKS),
            options.contended(QUERIES, 2, 4, 1, MAX_QUERIES),
            options.contended(QUERY_RANGE, 90, 60, 1, 100),
            options.contended(USER_TASKS, 98, 90, 0, 100),
            settings.seed());
    HeapNeed.require(320.0 * season.relations() + 40.0 * season.tasks());
    return guard -> new VacationJob(season, guard);
  }

  record Season(int relations, int tasks, int queries, int rangePercent, int userPercent, long seed)
      implements Serializable {
    /** Tasks name the ids below this. */
    int idBound() {
      return Math.max(1, (relations * rangePercent + 50) / 100);
    }
  }
}
