package dev.homefree.bench.workload;

import dev.homefree.bench.Names;
import dev.homefree.bench.UsageException;
import java.util.Map;

/** The values given for a workload's own {@linkplain Parameter parameters}, by name. */
public record Arguments(Map<String, String> given) {
  public static final Arguments NONE = new Arguments(Map.of());

  private enum Preset {
    SMALL,
    FULL
  }

  private enum Contention {
    LOW,
    HIGH
  }

  public boolean has(Parameter parameter) {
    return given.containsKey(parameter.name());
  }

  /** Returns the value that goes with {@code --preset}. */
  public <T> T byPreset(T small, T full) {
    return choice(Parameter.PRESET, Preset.SMALL) == Preset.SMALL ? small : full;
  }

  /** Returns the value that goes with {@code --contention}. */
  public <T> T byContention(T low, T high) {
    return choice(Parameter.CONTENTION, Contention.LOW) == Contention.LOW ? low : high;
  }

  public <E extends Enum<E>> E choice(Parameter parameter, E otherwise) {
    String text = given.get(parameter.name());
    return text == null
        ? otherwise
        : Names.parse("--" + parameter.name(), text, otherwise.getDeclaringClass());
  }

  public int integer(Parameter parameter, int otherwise, int min, int max) {
    String text = given.getOrDefault(parameter.name(), Integer.toString(otherwise));
    try {
      return UsageException.checkRange(
          "--" + parameter.name(), Integer.parseInt(text.strip()), min, max);
    } catch (NumberFormatException e) {
      throw refusal(parameter, "a whole number from " + min + " to " + max, text);
    }
  }

  public double decimal(Parameter parameter, double otherwise, double min, double max) {
    String text = given.getOrDefault(parameter.name(), Double.toString(otherwise));
    String wanted = "a number from " + min + " to " + max;
    try {
      double value = Double.parseDouble(text);
      if (!(value >= min && value <= max)) {
        throw refusal(parameter, wanted, text);
      }
      return value;
    } catch (NumberFormatException e) {
      throw refusal(parameter, wanted, text);
    }
  }

  private static UsageException refusal(Parameter parameter, String wanted, String text) {
    return new UsageException(
        "--" + parameter.name() + " must be " + wanted + ", not '" + text + "'");
  }
}
