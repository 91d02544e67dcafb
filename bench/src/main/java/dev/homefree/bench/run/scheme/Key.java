package dev.homefree.bench.run.scheme;

import dev.homefree.bench.Names;
import dev.homefree.bench.UsageException;
import dev.homefree.machine.Profile;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A key of {@code --set}.
 *
 * @param <B> what it changes
 * @param shown its value on a profile, for {@code list}
 */
public record Key<B>(
    String name, Function<Profile, Object> shown, BiFunction<B, String, B> setter) {
  static <B> Key<B> number(
      String name, Function<Profile, Object> shown, BiFunction<B, Integer, B> setter) {
    return new Key<>(name, shown, (target, text) -> setter.apply(target, wholeNumber(text)));
  }

  static <B> Key<B> flag(
      String name, Function<Profile, Object> shown, BiFunction<B, Boolean, B> setter) {
    return new Key<>(
        name,
        shown,
        (target, text) ->
            setter.apply(target, Names.choose(name, text, List.of(true, false), String::valueOf)));
  }

  static <B, E extends Enum<E>> Key<B> choice(
      String name, Class<E> type, Function<Profile, E> shown, BiFunction<B, E, B> setter) {
    return new Key<>(
        name,
        profile ->
            Names.of(shown.apply(profile)) + " (of " + String.join(", ", Names.all(type)) + ")",
        (target, text) -> setter.apply(target, Names.parse(name, text, type)));
  }

  static int wholeNumber(String text) {
    return text.equals("unlimited") ? Profile.UNLIMITED : Integer.parseInt(text);
  }

  public String valueOn(Profile profile) {
    Object value = shown.apply(profile);
    if (value instanceof Double rate) {
      return new BigDecimal(rate, MathContext.DECIMAL32).stripTrailingZeros().toPlainString();
    }
    return value.equals(Profile.UNLIMITED) ? "unlimited" : value.toString();
  }

  B set(B target, String value) {
    try {
      return setter.apply(target, value);
    } catch (NumberFormatException e) {
      throw new UsageException(name + " must be a number in its range, not '" + value + "'");
    } catch (IllegalArgumentException e) {
      throw new UsageException(name + "=" + value + ": " + e.getMessage());
    }
  }
}
