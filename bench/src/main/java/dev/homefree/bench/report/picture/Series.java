package dev.homefree.bench.report.picture;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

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
}
