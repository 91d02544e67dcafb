package dev.homefree.internal.machine.clock;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A point at which a schedule departs from the default. A list of them is a whole schedule.
 *
 * @param point counts the decisions made, from zero
 * @param choice the core to run, or {@link #ABORT}
 */
public record Deviation(int point, int choice) {
  static final int ABORT = -1;

  private static final Pattern FORM = Pattern.compile("-(\\d{1,9})(?:t(\\d{1,2})|a)");

  /** Returns, for example, {@code s-12t1-40a}: thread 1 at point 12, and an abort at point 40. */
  public static String toSeed(List<Deviation> deviations) {
    return deviations.stream()
        .map(it -> "-" + it.point + (it.choice == ABORT ? "a" : "t" + it.choice))
        .collect(Collectors.joining("", "s", ""));
  }

  public static List<Deviation> parse(String seed) {
    if (!seed.startsWith("s")) {
      throw notASeed(seed);
    }
    List<Deviation> deviations = new ArrayList<>();
    Matcher next = FORM.matcher(seed);
    for (int at = 1; at < seed.length(); at = next.end()) {
      if (!next.region(at, seed.length()).lookingAt()) {
        throw notASeed(seed);
      }
      String thread = next.group(2);
      deviations.add(
          new Deviation(
              Integer.parseInt(next.group(1)), thread == null ? ABORT : Integer.parseInt(thread)));
    }
    return deviations;
  }

  private static IllegalArgumentException notASeed(String text) {
    return new IllegalArgumentException("not a schedule's seed, such as s-12t1-40a: " + text);
  }
}
