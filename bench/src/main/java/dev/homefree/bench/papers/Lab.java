package dev.homefree.bench.papers;

import dev.homefree.bench.report.picture.Series;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;

/**
 * Runs experiments, several at once, and remembers their results for the figures that share them.
 */
public final class Lab {
  private final long seed;
  private final Scale scale;
  private final int stretch;
  private final Map<Experiment<?>, Object> results = new ConcurrentHashMap<>();

  public Lab(long seed, Scale scale) {
    this(seed, scale, 1);
  }

  Lab(long seed, Scale scale, int stretch) {
    this.stretch = stretch;
    this.seed = seed;
    this.scale = scale;
  }

  public long seed() {
    return seed;
  }

  public Scale scale() {
    return scale;
  }

  /** How many operations or tasks a run has. Every experiment takes its length from here. */
  public int length(int full, int small) {
    return stretch * scale.pick(full, small);
  }

  /** How many experiments have finished. Any thread may ask. */
  public int finished() {
    return results.size();
  }

  @SuppressWarnings("unchecked") // An experiment is stored with its own result.
  public <R> R result(Experiment<R> experiment) {
    Object result = results.get(experiment);
    if (result == null) {
      // Not computeIfAbsent, which would hold up other experiments for as long as this one runs.
      result = experiment.run(this);
      results.put(experiment, result);
    }
    return (R) result;
  }

  /**
   * Measures each of {@code points} in parallel. Machines are independent, so the order is moot.
   */
  public <T> Series series(String name, List<T> points, ToDoubleFunction<T> measure) {
    return new Series(name, points.parallelStream().map(measure::applyAsDouble).toList());
  }
}
