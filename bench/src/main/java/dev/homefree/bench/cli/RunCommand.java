package dev.homefree.bench.cli;

import static java.util.Objects.requireNonNull;

import dev.homefree.bench.Names;
import dev.homefree.bench.UsageException;
import dev.homefree.bench.own.UserCode;
import dev.homefree.bench.report.FootprintRow;
import dev.homefree.bench.report.Format;
import dev.homefree.bench.report.Printable;
import dev.homefree.bench.report.Row;
import dev.homefree.bench.report.RowWriter;
import dev.homefree.bench.report.SeedSummary;
import dev.homefree.bench.report.Sheet;
import dev.homefree.bench.report.picture.ChromeTrace;
import dev.homefree.bench.report.picture.RunPage;
import dev.homefree.bench.report.picture.Timeline;
import dev.homefree.bench.run.Footprint;
import dev.homefree.bench.run.Trial;
import dev.homefree.bench.run.scheme.CommitKind;
import dev.homefree.bench.workload.LoopProblem;
import dev.homefree.bench.workload.Workload;
import dev.homefree.bench.workload.own.OwnWorkload;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "run",
    description = "Run a workload, verify it, and print a row per configuration.",
    footer =
        "%nOptions that take a list run every combination, each in a fresh JVM unless simulated. 'list' shows the workloads' own options.",
    abbreviateSynopsis = true,
    sortOptions = false)
final class RunCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "WORKLOAD",
      description = "What to run: a name from 'list', a .java file, or a class on --class-path.")
  String workloadName = "";

  @Mixin final TrialOptions options = new TrialOptions();

  @Option(
      names = {"--class-path", "--classpath", "-cp"},
      paramLabel = "PATH",
      description = "Where your own classes are, and what they need.")
  @Nullable String classPath;

  @Option(names = "--format", paramLabel = "NAME", description = "table (default), csv or json.")
  String formatName = "table";

  @Option(
      names = "--report",
      description = "Print each lock's or loop's report. On a machine, also trace conflicts.")
  boolean report;

  @Option(
      names = "--footprint",
      description = "With --simulate, add the length and the read and write sets of sections.")
  boolean footprint;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Write a page of charts. On a machine, also trace conflicts.")
  @Nullable Path html;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Write a simulated run's timeline as Chrome trace JSON.")
  @Nullable Path trace;

  @Mixin final HelpOption help = new HelpOption();

  @Spec @Nullable CommandSpec spec;

  private final Console console;
  private final TrialRunner runner;

  RunCommand(Console console, TrialRunner runner) {
    this.console = console;
    this.runner = runner;
  }

  @Override
  public Integer call() throws InterruptedException, IOException {
    try (var code = new UserCode(classPath)) {
      return run(
          code.choose(
              workloadName,
              () -> Workloads.named(workloadName),
              OwnWorkload::new,
              dev.homefree.experiment.Workload.class,
              dev.homefree.experiment.LoopWorkload.class),
          code);
    }
  }

  private int run(Workload workload, UserCode code) throws InterruptedException {
    options.arguments = WorkloadOptions.givenTo(requireNonNull(spec), workload);
    Format format = Names.parse("--format", formatName, Format.class);
    if (trace != null && !options.simulate) {
      throw new UsageException("--trace needs --simulate");
    }
    if (footprint && !options.simulate) {
      throw new UsageException("--footprint needs --simulate");
    }
    Optional<OutputFile> pageFile = OutputFile.check("--html", html);
    Optional<OutputFile> traceFile = OutputFile.check("--trace", trace);
    pageFile.ifPresent(file -> file.refuseSameAs("--trace", trace));
    pageFile.ifPresent(file -> file.refuseSameAs("--input", options.input));
    traceFile.ifPresent(file -> file.refuseSameAs("--input", options.input));
    if (options.simulate) {
      Simulating.prepare(console);
    }
    List<Trial> trials =
        options.trials(workload, code, report || html != null || trace != null, timelineSpans());
    if (footprint && trials.get(0).problem() instanceof LoopProblem) {
      throw new UsageException(
          "--footprint does not apply to "
              + workload.commandName()
              + ": it has no critical sections");
    }
    List<String> ignored = options.ignoredBy(trials);
    if (options.commits != null
        && trials.stream()
            .flatMap(trial -> trial.scheme().commit().stream())
            .noneMatch(CommitKind.OF_BULK::contains)) {
      console.complain("--commit is ignored without --scheme bulk");
    }
    if (!ignored.isEmpty()) {
      console.complain(workload.commandName() + " ignores " + String.join(", ", ignored));
    }

    trials.get(0).problem().notes().forEach(console::complain);
    var rows = new ArrayList<Row>();
    int status = measure(trials, format, rows);
    if (!rows.isEmpty()) {
      pageFile.ifPresent(file -> file.write(out -> out.write(RunPage.of(rows))));
      traceFile.ifPresent(file -> file.write(out -> ChromeTrace.write(rows, out)));
    }
    return status;
  }

  private int timelineSpans() {
    if (trace != null) {
      return ChromeTrace.SPANS_WANTED;
    }
    return html == null ? 0 : Timeline.SPANS_WANTED;
  }

  private int measure(List<Trial> trials, Format format, List<Row> rows)
      throws InterruptedException {
    RowWriter writer = format.newWriter(console.out());
    Sheet sheet =
        Sheet.of(
            trials,
            Provenance.commandOf(requireNonNull(spec)),
            options.input,
            options.hardware.values().keySet());
    boolean summarizes = format == Format.TABLE && sheet.seeds();
    Consumer<Row> keep = rows::add;
    try {
      return runner.run(
          trials,
          sheet,
          html != null || trace != null,
          summarizes ? keep : keep.andThen(row -> writer.write(printable(row))));
    } finally {
      if (summarizes) {
        SeedSummary.of(rows, this::printable).forEach(writer::write);
      }
      writer.finish();
      if (report) {
        printReports(rows, format == Format.TABLE ? console.out() : console.err());
      }
    }
  }

  private Printable printable(Row row) {
    return footprint ? new FootprintRow(row, Footprint.of(row.trial())) : row;
  }

  private static void printReports(List<Row> rows, PrintWriter out) {
    for (Row row : rows) {
      String text = row.measurement().report();
      if (text != null) {
        out.println();
        out.println(row.describe());
        text.lines().forEach(line -> out.println("  " + line));
      }
    }
  }
}
