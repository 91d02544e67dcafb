package dev.homefree.bench.cli;

import dev.homefree.bench.Names;
import dev.homefree.bench.run.scheme.CommitKind;
import dev.homefree.bench.run.scheme.Hardware;
import dev.homefree.bench.run.scheme.Keys;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.bench.run.scheme.LoopScheme;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.Parameter;
import dev.homefree.bench.workload.Workload;
import dev.homefree.bench.workload.micro.collections.TreeKind;
import dev.homefree.machine.Profile;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "list",
    description = "List the workloads, schemes, locks, profiles, keys and papers.")
final class ListCommand implements Runnable {
  @Mixin final HardwareOptions hardware = new HardwareOptions();

  @Mixin final HelpOption help = new HelpOption();

  private final PrintWriter out;

  ListCommand(PrintWriter out) {
    this.out = out;
  }

  @Override
  public void run() {
    List<Hardware> machines = hardware.combinations();
    machines.forEach(Hardware::profile);
    out.println("Workloads");
    for (Workload workload : Workloads.ALL) {
      out.printf("  %-10s  %s%n", workload.commandName(), workload.description());
      for (Parameter own : workload.parameters()) {
        out.printf("  %-10s    --%-16s %s%n", "", own.name(), own.description());
      }
    }
    section("Schemes (--scheme)", Names.all(Synchronization.Direct.class));
    section("Schemes on a machine (--scheme)", Synchronization.machineSchemeNames());
    section("Schemes for loops (--scheme)", Names.all(LoopScheme.Kind.class));
    section(
        "Commit protocols of bulk (--commit)", CommitKind.OF_BULK.stream().map(Names::of).toList());
    section("Locks on a machine (--lock)", Names.all(LockKind.class));
    section("Machine profiles (--profile)", Profile.names());
    machines.forEach(this::listKeys);
    section("Trees (--tree)", Names.all(TreeKind.class));
    section(
        "Papers (reproduce)",
        Papers.ALL.stream()
            .map(paper -> "%-10s  %s".formatted(paper.name(), paper.citation()))
            .toList());
  }

  private void listKeys(Hardware machine) {
    Profile profile = machine.profile();
    section(
        "Keys (--set), with their values on " + machine.name(),
        Keys.ALL.stream()
            .map(
                key ->
                    "%-31s %s"
                        .formatted(
                            key.name(),
                            machine.settings().getOrDefault(key.name(), key.valueOn(profile))))
            .toList());
  }

  private void section(String title, List<String> names) {
    out.println();
    out.println(title);
    names.forEach(name -> out.println("  " + name));
  }
}
