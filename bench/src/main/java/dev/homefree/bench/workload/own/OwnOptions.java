package dev.homefree.bench.workload.own;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.workload.Settings;
import dev.homefree.experiment.Options;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The options of a user's workload. It remembers which it was asked for, and so which are that
 * workload's parameters.
 */
final class OwnOptions implements Options, Serializable {
  private final @Nullable Integer size;
  private final int updates;
  private final long seed;
  private final @Nullable String input;
  private final Map<String, Object> asked = new TreeMap<>();
  private boolean readsInput;

  OwnOptions(Settings settings) {
    size = settings.size() == null ? null : settings.size(1, 1, Integer.MAX_VALUE);
    updates = UsageException.checkRange("--updates", settings.updates(), 0, 100);
    seed = settings.seed();
    input = settings.input() == null ? null : settings.input().toString();
  }

  @Override
  public int size(int byDefault) {
    int value = size == null ? byDefault : size;
    asked.put("size", value);
    return value;
  }

  @Override
  public int updates() {
    asked.put("updates", updates);
    return updates;
  }

  @Override
  public long seed() {
    return seed;
  }

  @Override
  public Optional<Path> input() {
    readsInput = true;
    return Optional.ofNullable(input).map(Path::of);
  }

  Map<String, Object> parameters() {
    return asked;
  }

  /** Called once the workload has set itself up. */
  void refuseUnasked(Settings settings, String workload) {
    if (!asked.containsKey("size")) {
      settings.refuseSize(workload, "Options.size in its setUp");
    }
    if (!readsInput) {
      settings.refuseInput(workload);
    }
  }
}
