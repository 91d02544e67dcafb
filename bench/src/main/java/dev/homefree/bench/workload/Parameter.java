package dev.homefree.bench.workload;

/**
 * An option that belongs to a workload, such as {@code --angle}. Workloads may share a name.
 *
 * @param name without its dashes
 * @param description for {@code list}
 */
public record Parameter(String name, String description) {
  public static final Parameter PRESET =
      new Parameter(
          "preset", "small (default) or full: STAMP's sizes for simulators and for real machines");
  public static final Parameter CONTENTION = new Parameter("contention", "low (default) or high");
}
