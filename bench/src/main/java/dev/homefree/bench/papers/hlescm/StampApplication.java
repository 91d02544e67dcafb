package dev.homefree.bench.papers.hlescm;

import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.workload.LockProblem;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.stamp.genome.Genome;
import dev.homefree.bench.workload.stamp.intruder.Intruder;
import dev.homefree.bench.workload.stamp.kmeans.Kmeans;
import dev.homefree.bench.workload.stamp.ssca2.Ssca2;
import dev.homefree.bench.workload.stamp.vacation.Vacation;
import java.util.Map;

/** The STAMP configurations that the thesis runs: small presets, some cut down to save time. */
enum StampApplication {
  GENOME,
  INTRUDER,
  KMEANS_HIGH,
  KMEANS_LOW,
  SSCA2,
  VACATION_HIGH,
  VACATION_LOW;

  LockProblem problem(Lab lab) {
    return switch (this) {
      case GENOME ->
          new Genome()
              .load(
                  Settings.of(
                      Map.of("gene-length", size(lab, 256, 32), "segments", length(lab, 4_096, 48)),
                      lab.seed()));
      case INTRUDER ->
          new Intruder().load(Settings.of(Map.of("flows", length(lab, 256, 8)), lab.seed()));
      case KMEANS_HIGH -> kmeans(lab, "high");
      case KMEANS_LOW -> kmeans(lab, "low");
      case SSCA2 ->
          new Ssca2()
              .load(
                  Settings.of(
                      Map.of(
                          "scale",
                          String.valueOf(Integer.numberOfTrailingZeros(lab.length(512, 16)))),
                      lab.seed()));
      case VACATION_HIGH -> vacation(lab, "high");
      case VACATION_LOW -> vacation(lab, "low");
    };
  }

  private static LockProblem kmeans(Lab lab, String contention) {
    Map<String, String> options =
        Map.of(
            "contention",
            contention,
            "points",
            length(lab, 256, 40),
            "dimensions",
            size(lab, 16, 2));
    return new Kmeans().load(Settings.of(options, lab.seed()));
  }

  private static LockProblem vacation(Lab lab, String contention) {
    Map<String, String> options =
        Map.of(
            "contention", contention,
            "relations", size(lab, 16_384, 32),
            "tasks", length(lab, 1_024, 40));
    return new Vacation().load(Settings.of(options, lab.seed()));
  }

  private static String size(Lab lab, int full, int small) {
    return String.valueOf(lab.scale().pick(full, small));
  }

  private static String length(Lab lab, int full, int small) {
    return String.valueOf(lab.length(full, small));
  }
}
