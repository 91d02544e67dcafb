package dev.homefree.bench.cli;

import dev.homefree.bench.report.Printable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;

/** What made a page or a row, so that it can be made again. */
final class Provenance {
  private static final Pattern SAFE_IN_A_SHELL = Pattern.compile("[\\w@%+=:,./-]+");

  private Provenance() {}

  static String commandOf(CommandSpec spec) {
    return spec.root().commandLine().getParseResult().originalArgs().stream()
        .map(Provenance::quoted)
        .collect(Collectors.joining(" ", "homefree ", ""));
  }

  /** Returns the row with the command as one more field. */
  static Printable of(Printable row, String command) {
    return new Printable() {
      @Override
      public Map<String, @Nullable Object> fields() {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>(row.fields());
        fields.put("command", command);
        return fields;
      }

      @Override
      public Map<String, String> cells() {
        return row.cells();
      }
    };
  }

  private static String quoted(String argument) {
    return SAFE_IN_A_SHELL.matcher(argument).matches()
        ? argument
        : "'" + argument.replace("'", "'\\''") + "'";
  }
}
