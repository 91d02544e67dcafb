package dev.homefree.bench.workload;

/** What {@code run WORKLOAD} names: it turns options into a {@link Problem}. */
public interface Workload {
  String commandName();

  /** One line, for {@code list}. */
  String description();

  /**
   * Checks the settings and reads the input, before anything is timed.
   *
   * @throws dev.homefree.bench.UsageException for a bad option or file
   */
  Problem load(Settings settings);
}
