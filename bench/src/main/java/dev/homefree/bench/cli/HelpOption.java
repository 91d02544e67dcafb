package dev.homefree.bench.cli;

import picocli.CommandLine.Option;

/** Not inherited by every command, because {@code bench} and {@code stress} pass theirs on. */
final class HelpOption {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean requested;
}
