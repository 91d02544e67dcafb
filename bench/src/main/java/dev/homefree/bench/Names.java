package dev.homefree.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Command-line names: {@code HLE_SCM} is written {@code hle-scm}, and read in either case. */
public final class Names {
  private Names() {}

  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static List<String> all(Class<? extends Enum<?>> type) {
    return Arrays.stream(type.getEnumConstants()).map(Names::of).toList();
  }

  /** Returns the constant that {@code text} names, or refuses it in the name of {@code option}. */
  public static <E extends Enum<E>> E parse(String option, String text, Class<E> type) {
    return choose(option, text, List.of(type.getEnumConstants()), Names::of);
  }

  /** Returns the choice that {@code text} names, or refuses it in the name of {@code option}. */
  public static <T> T choose(
      String option, String text, List<T> choices, Function<T, String> name) {
    List<String> names = choices.stream().map(name).toList();
    int index = names.indexOf(text.strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new UsageException(
          option + " must be one of " + String.join(", ", names) + ", not '" + text + "'");
    }
    return choices.get(index);
  }
}
