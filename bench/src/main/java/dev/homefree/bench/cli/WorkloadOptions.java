package dev.homefree.bench.cli;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.workload.Arguments;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Workload;
import java.util.LinkedHashMap;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The workloads' own options. {@code list} describes them, since there are too many for the help.
 */
final class WorkloadOptions {
  private WorkloadOptions() {}

  private static List<String> allNames() {
    return Workloads.ALL.stream()
        .flatMap(workload -> workload.parameters().stream())
        .map(Parameter::name)
        .distinct()
        .toList();
  }

  static void addTo(CommandSpec run) {
    for (String name : allNames()) {
      run.addOption(
          OptionSpec.builder("--" + name)
              .paramLabel("VALUE")
              .type(String.class)
              .hidden(true)
              .build());
    }
  }

  /** Returns what was given, and refuses an option of some other workload. */
  static Arguments givenTo(CommandSpec run, Workload workload) {
    var given = new LinkedHashMap<String, String>();
    for (String name : allNames()) {
      String value = run.findOption("--" + name).getValue();
      if (value == null) {
        continue;
      }
      if (workload.parameters().stream().noneMatch(own -> own.name().equals(name))) {
        throw new UsageException(
            "--" + name + " does not apply to " + workload.commandName() + "; see 'list'");
      }
      given.put(name, value);
    }
    return new Arguments(given);
  }
}
