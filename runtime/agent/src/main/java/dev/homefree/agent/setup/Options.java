package dev.homefree.agent.setup;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The text after {@code homefree-agent.jar=}. Names are kept in the JVM's form, with slashes.
 *
 * @param include empty for the whole application
 * @param monitors has no effect, since no monitor needs vouching for
 * @param report where the report goes: null for nowhere, empty for standard error, else a file
 * @param warmup how often a lock must be found held before its sections are elided
 * @param machine null for the fast engine
 */
public record Options(
    List<String> include,
    List<String> exclude,
    List<String> monitors,
    @Nullable String report,
    int warmup,
    @Nullable String machine,
    String scheme,
    String lock) {

  private static final List<String> NAMES =
      List.of("include", "exclude", "monitors", "report", "warmup", "machine", "scheme", "lock");
  private static final List<String> MACHINES = List.of("haswell", "xeon", "ideal");
  private static final List<String> LOCKS = List.of("ttas", "mcs", "ticket", "clh");

  /** The others must see a holder's accesses, and a holder runs the program's own code. */
  private static final List<String> SCHEMES = List.of("standard", "hle", "hle-scm", "sle");

  private static final String DEFAULT_WARMUP = "16";

  /** Throws {@link IllegalArgumentException}, with a message for the user, if the text is bad. */
  public static Options parse(String text) {
    Map<String, String> values = new HashMap<>();
    for (String option : text.split(",", -1)) {
      int equals = option.indexOf('=');
      String name = (equals < 0 ? option : option.substring(0, equals)).strip();
      String value = equals < 0 ? "" : option.substring(equals + 1).strip();
      if (option.isBlank()) {
        continue;
      }
      if (!NAMES.contains(name)) {
        throw new IllegalArgumentException(
            "unknown option " + quoted(name) + "; the options are " + String.join(", ", NAMES));
      }
      if (value.isEmpty() && !name.equals("report")) {
        throw new IllegalArgumentException(name + " needs a value, as in " + name + "=...");
      }
      String earlier = values.get(name);
      if (earlier != null && !List.of("include", "exclude", "monitors").contains(name)) {
        throw new IllegalArgumentException(name + " is given twice");
      }
      values.put(name, earlier == null ? value : String.join(":", earlier, value));
    }
    return of(values);
  }

  private static Options of(Map<String, String> values) {
    String machine = values.get("machine");
    if (machine == null && (values.containsKey("scheme") || values.containsKey("lock"))) {
      throw new IllegalArgumentException("scheme and lock need a machine, as in machine=haswell");
    }
    return new Options(
        names("include", values),
        names("exclude", values),
        names("monitors", values),
        values.get("report"),
        count(values.getOrDefault("warmup", DEFAULT_WARMUP)),
        machine == null ? null : oneOf("machine", machine, MACHINES),
        oneOf("scheme", values.getOrDefault("scheme", "hle-scm"), SCHEMES),
        oneOf("lock", values.getOrDefault("lock", "ttas"), LOCKS));
  }

  private static List<String> names(String option, Map<String, String> values) {
    String list = values.get(option);
    List<String> names = new ArrayList<>();
    for (String given : list == null ? new String[0] : list.split(":", -1)) {
      String name = given.endsWith(".*") ? given.substring(0, given.length() - 2) : given;
      for (String part : name.split("\\.", -1)) {
        if (!isIdentifier(part)) {
          throw new IllegalArgumentException(
              option + " takes package or class names separated by colons, not " + quoted(given));
        }
      }
      names.add(name.replace('.', '/'));
    }
    return List.copyOf(names);
  }

  private static boolean isIdentifier(String part) {
    boolean valid = !part.isEmpty() && Character.isJavaIdentifierStart(part.charAt(0));
    for (int i = 0; i < part.length(); i++) {
      char next = part.charAt(i);
      valid &= Character.isJavaIdentifierPart(next) && !Character.isIdentifierIgnorable(next);
    }
    return valid;
  }

  /** Shows what is invisible, and keeps a message on one line. */
  private static String quoted(String given) {
    return "'" + given.replaceAll("\\p{C}", "?") + "'";
  }

  private static int count(String value) {
    try {
      int count = Integer.parseInt(value);
      if (count >= 0) {
        return count;
      }
    } catch (NumberFormatException expected) {
      // Refused below, with the negative numbers.
    }
    throw new IllegalArgumentException(
        "warmup must be a whole number from 0, not " + quoted(value));
  }

  private static String oneOf(String option, String value, List<String> choices) {
    if (!choices.contains(value)) {
      throw new IllegalArgumentException(
          option + " must be one of " + String.join(", ", choices) + ", not " + quoted(value));
    }
    return value;
  }

  /** A package covers its sub-packages, and a class its nested classes. */
  static boolean covers(String name, String className) {
    return className.startsWith(name)
        && (className.length() == name.length()
            || "/$".indexOf(className.charAt(name.length())) >= 0);
  }
}
