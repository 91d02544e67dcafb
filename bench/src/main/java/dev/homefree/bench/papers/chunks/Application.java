package dev.homefree.bench.papers.chunks;

import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.micro.sets.Mix;
import dev.homefree.bench.workload.micro.sets.SetWorkload;
import dev.homefree.bench.workload.stamp.kmeans.Kmeans;
import dev.homefree.bench.workload.stamp.vacation.Vacation;
import java.util.Map;

/** Workloads of {@code run}, with each critical section as a chunk. */
public enum Application implements Program {
  RBTREE,
  HASHTABLE,
  KMEANS,
  VACATION;

  private static final int UPDATES = 20;

  @Override
  public Job newJob(Lab lab, Guard guard, int cores) {
    var mix = new Mix(lab.scale().pick(2_048, 64), UPDATES, 0, lab.seed());
    LockProblem problem =
        switch (this) {
          case RBTREE -> SetWorkload.RBTREE.problem(mix);
          case HASHTABLE -> SetWorkload.HASHTABLE.problem(mix);
          case KMEANS ->
              new Kmeans()
                  .load(
                      lowContention(
                          lab,
                          "points",
                          String.valueOf(lab.length(256, 40)),
                          "dimensions",
                          size(lab, 16, 2)));
          case VACATION ->
              new Vacation()
                  .load(
                      lowContention(
                          lab,
                          "relations",
                          size(lab, 16_384, 32),
                          "tasks",
                          String.valueOf(lab.length(512, 8))));
        };
    return problem.newJob(guard);
  }

  @Override
  public int operations(Lab lab, int cores) {
    return this == RBTREE || this == HASHTABLE ? lab.length(2_000, 20) : 0;
  }

  private static Settings lowContention(
      Lab lab, String first, String firstValue, String second, String secondValue) {
    return Settings.of(
        Map.of("contention", "low", first, firstValue, second, secondValue), lab.seed());
  }

  private static String size(Lab lab, int full, int small) {
    return String.valueOf(lab.scale().pick(full, small));
  }
}
