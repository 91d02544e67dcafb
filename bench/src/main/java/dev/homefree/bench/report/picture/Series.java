package dev.homefree.bench.report.picture;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One value for each category of a {@link Chart}. None is negative; NaN stands for a missing one.
 */
public record Series(String name, List<Double> values) {
  public static <T> Series of(String name, List<T> items, ToDoubleFunction<T> value) {
    return new Series(name, items.stream().map(value::applyAsDouble).toList());
  }

  public double min() {
    return present().min().orElse(0);
  }

  public double max() {
    return present().max().orElse(0);
  }

  public double last() {
    return values.get(values.size() - 1);
  }

  private DoubleStream present() {
    return values.stream().mapToDouble(Double::doubleValue).filter(Double::isFinite);
  }

  public double first() {
    return values.get(0);
  }

  public double mean() {
    return present().average().orElse(0);
  }

  /** Each value divided by the other's in the same place. */
  public Series over(Series other) {
    return of(
        name,
        IntStream.range(0, values.size()).boxed().toList(),
        index -> values.get(index) / other.values.get(index));
  }
}
