package dev.homefree.bench.workload;

import java.util.List;

/** What {@code run WORKLOAD} names: it turns options into a {@link Problem}. */
public interface Workload {
  String commandName();

  /** One line, for {@code list}. */
  String description();

  /** The options that it has besides those of every workload. */
  default List<Parameter> parameters() {
    return List.of();
  }

  /**
   * Checks the settings and reads the input, before anything is timed.
   *
   * @throws dev.homefree.bench.UsageException for a bad option or file
   */
  Problem load(Settings settings);
}
