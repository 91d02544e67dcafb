package dev.homefree.bench.cli;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.scheme.Hardware;
import dev.homefree.bench.run.scheme.Keys;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The options that say what machine to run on. */
final class HardwareOptions {
  @Option(
      names = "--profile",
      split = ",",
      paramLabel = "NAME",
      description =
          "The machine's hardware: a name from 'list', or a file of KEY=VALUE lines. Default: haswell.")
  List<String> profiles = List.of("haswell");

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Change a cost, a size or a mechanism; see 'list'. It may be repeated, and VALUE may be a list.")
  List<String> settings = List.of();

  /** Each profile, with each combination of the values. */
  List<Hardware> combinations() {
    List<Hardware> all =
        TrialOptions.nonEmpty("--profile", profiles).stream().map(Hardware::parse).toList();
    for (Map.Entry<String, List<String>> key : values().entrySet()) {
      all =
          all.stream()
              .flatMap(
                  hardware ->
                      key.getValue().stream().map(value -> hardware.with(key.getKey(), value)))
              .toList();
    }
    return all;
  }

  Map<String, List<String>> values() {
    Map<String, List<String>> values = new LinkedHashMap<>();
    for (String setting : settings) {
      String[] sides = setting.split("=", 2);
      if (sides.length < 2) {
        throw new UsageException("--set takes KEY=VALUE, not '" + setting + "'");
      }
      if (values.put(Keys.check(sides[0]), List.of(sides[1].split(",", -1))) != null) {
        throw new UsageException(
            "--set has " + sides[0] + " twice; to try several values, separate them with commas");
      }
    }
    return values;
  }
}
