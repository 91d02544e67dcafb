package dev.homefree.agent.report;

import dev.homefree.agent.setup.Scope;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The contended locks at one moment, as text for people and as JSON. */
record Report(List<Finding> findings, List<String> warnings) {
  private static final int REASONS_SHOWN = 4;

  static Report of(Ledger ledger, Scope scope) {
    return new Report(Finding.of(ledger, scope), warnings(scope));
  }

  static List<String> warnings(Scope scope) {
    return scope.unmatched().stream().map(option -> option + " has matched no class").toList();
  }

  String text() {
    StringBuilder text = new StringBuilder("homefree-agent: ");
    text.append(
        switch (findings.size()) {
          case 0 -> "no lock was contended\n";
          case 1 -> "1 contended lock\n";
          default -> findings.size() + " contended locks, worst first\n";
        });
    warnings.forEach(warning -> text.append("warning: ").append(warning).append('\n'));
    for (int i = 0; i < findings.size(); i++) {
      describe(i + 1, findings.get(i), text);
    }
    return text.toString();
  }

  private static void describe(int rank, Finding finding, StringBuilder text) {
    text.append(
        String.format(
            Locale.ROOT,
            "\n%d. %s%s at %s\n   waited %d ms, %.0f%% elided\n",
            rank,
            finding.lock(),
            finding.instances() == 1 ? "" : " (" + finding.instances() + " of them)",
            finding.where(),
            finding.waitedMillis(),
            Math.floor(100 * finding.elidedShare())));
    Diagnosis diagnosis = finding.diagnosis();
    if (diagnosis != null) {
      text.append("   why: " + diagnosis.reason() + "\n   try: " + diagnosis.advice() + "\n");
    }
    for (Finding.Part part : finding.sections()) {
      text.append(
          "   "
              + part.where()
              + ": elided "
              + part.elided()
              + " (retried "
              + part.retried()
              + "), locked "
              + part.locked()
              + "\n");
      part.reasons().entrySet().stream()
          .limit(REASONS_SHOWN)
          .forEachOrdered(
              reason -> text.append("     " + reason.getValue() + " x " + reason.getKey() + "\n"));
    }
  }

  String json() {
    return object(
            "locks", array(findings, Report::json), "warnings", array(warnings, Report::string))
        + "\n";
  }

  private static String json(Finding finding) {
    Diagnosis diagnosis = finding.diagnosis();
    return object(
        "lock", string(finding.lock()),
        "instances", finding.instances(),
        "where", string(finding.where()),
        "waitedMillis", finding.waitedMillis(),
        "elidedShare", String.format(Locale.ROOT, "%.4f", finding.elidedShare()),
        "reason", diagnosis == null ? "null" : string(diagnosis.reason()),
        "advice", diagnosis == null ? "null" : string(diagnosis.advice()),
        "sections", array(finding.sections(), Report::json));
  }

  private static String json(Finding.Part part) {
    return object(
        "where", string(part.where()),
        "elided", part.elided(),
        "retried", part.retried(),
        "locked", part.locked(),
        "reasons",
            array(
                part.reasons().entrySet(),
                reason -> object("reason", string(reason.getKey()), "count", reason.getValue())));
  }

  /** Takes names, each followed by its value as JSON. */
  private static String object(Object... members) {
    StringJoiner object = new StringJoiner(", ", "{", "}");
    for (int i = 0; i < members.length; i += 2) {
      object.add(string(members[i].toString()) + ": " + members[i + 1]);
    }
    return object.toString();
  }

  private static <T> String array(Collection<T> elements, Function<T, String> json) {
    return elements.stream().map(json).collect(Collectors.joining(", ", "[", "]"));
  }

  /** A class or a method may have any name. */
  private static String string(String text) {
    return text.chars()
        .mapToObj(
            c ->
                c < ' ' || c > '~' || c == '"' || c == '\\'
                    ? String.format("\\u%04x", c)
                    : Character.toString(c))
        .collect(Collectors.joining("", "\"", "\""));
  }
}
