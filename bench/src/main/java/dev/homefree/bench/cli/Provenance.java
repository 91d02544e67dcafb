package dev.homefree.bench.cli;

import java.util.regex.Pattern;
import java.util.stream.Collectors;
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

  private static String quoted(String argument) {
    return SAFE_IN_A_SHELL.matcher(argument).matches()
        ? argument
        : "'" + argument.replace("'", "'\\''") + "'";
  }
}
