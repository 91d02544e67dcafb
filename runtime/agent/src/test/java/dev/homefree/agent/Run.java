package dev.homefree.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a forked program printed. The agent's report is on its standard error. */
record Run(int status, String out, String err) {
  /** Checks that it succeeded and that the JVM had no warning, and returns its output. */
  String output() {
    assertThat(status).as(err).isZero();
    assertThat(err)
        .matches(
            text -> text.isEmpty() || text.startsWith("homefree-agent: "), "has only the report");
    assertThat(err)
        .doesNotContain(
            "cannot be copied",
            "is left as it is",
            "cannot work",
            "incomplete",
            "LinkageError",
            "BootstrapMethodError");
    return out;
  }

  /**
   * Returns the report's entries for the sections of one method, such as {@code Shapes.iterate}, or
   * of those that match a name with a star.
   */
  String section(String method) {
    String name = Pattern.quote(method).replace("*", "\\E\\w*\\Q");
    Matcher entries =
        Pattern.compile("(?m)^   \\S*[.$]" + name + "\\(.*\\n(     .*\\n)*").matcher(err);
    String found = entries.results().map(entry -> entry.group()).collect(Collectors.joining());
    assertThat(found).as("%s in%n%s", method, err).isNotEmpty();
    return found;
  }

  /** Returns one of the counts of a method's sections, such as {@code elided}. */
  long count(String method, String counter) {
    return Pattern.compile(counter + " (\\d+)")
        .matcher(section(method))
        .results()
        .mapToLong(match -> Long.parseLong(match.group(1)))
        .sum();
  }

  void assertElided(String... methods) {
    for (String method : methods) {
      assertThat(count(method, "elided")).as(section(method)).isPositive();
    }
  }

  /** Checks that most runs of each method's sections never took the lock. */
  void assertMostlyElided(String... methods) {
    for (String method : methods) {
      assertThat(count(method, "elided"))
          .as(section(method))
          .isGreaterThan(count(method, "locked"));
    }
  }
}
