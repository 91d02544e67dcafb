package dev.homefree.bench.workload.stamp;

import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.Parameter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads a program's options, and remembers their values for its rows. */
public final class Choices {
  private final Arguments arguments;
  private final Map<String, Object> values = new HashMap<>();

  final List<String> notes = new ArrayList<>();

  Choices(Arguments arguments) {
    this.arguments = arguments;
  }

  public int integer(Parameter parameter, int otherwise, int min, int max) {
    return show(parameter.name(), arguments.integer(parameter, otherwise, min, max));
  }

  /** The default depends on {@code --preset}. */
  public int sized(Parameter parameter, int small, int full, int min, int max) {
    return integer(parameter, arguments.byPreset(small, full), min, max);
  }

  /** The default depends on {@code --contention}. */
  public int contended(Parameter parameter, int low, int high, int min, int max) {
    return integer(parameter, arguments.byContention(low, high), min, max);
  }

  /** Reads a number from 0 to 1. */
  public double share(Parameter parameter, double small, double full) {
    double value = arguments.decimal(parameter, arguments.byPreset(small, full), 0, 1);
    // JDKs differ in how they print a double.
    show(parameter.name(), new BigDecimal(value, MathContext.DECIMAL32).stripTrailingZeros());
    return value;
  }

  /** Remembers a value that was read in some other way. */
  public <T> T show(String name, T value) {
    values.put(name, value);
    return value;
  }

  /** Says what was guessed about the input. */
  public void note(String text) {
    notes.add(text);
  }

  Map<String, Object> inOrderOf(List<Parameter> parameters) {
    var ordered = new LinkedHashMap<String, Object>();
    parameters.stream()
        .map(Parameter::name)
        .filter(values::containsKey)
        .forEach(name -> ordered.put(name, values.get(name)));
    ordered.putAll(values);
    return ordered;
  }
}
