package dev.homefree.bench.cli;

import dev.homefree.bench.report.Figures;
import dev.homefree.bench.report.Row;
import dev.homefree.bench.report.Sheet;
import dev.homefree.bench.report.TextTable;
import dev.homefree.bench.run.Length;
import dev.homefree.bench.run.Measurement;
import dev.homefree.bench.run.Trial;
import dev.homefree.bench.run.scheme.Hardware;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.Problem;
import dev.homefree.bench.workload.micro.sets.Mix;
import dev.homefree.bench.workload.micro.sets.SetWorkload;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "demo", description = "Compare the JDK's locks with elided ones, in about 30 s.")
final class DemoCommand implements Callable<Integer> {
  private static final int KEYS = 128;
  private static final int THREADS = 2;
  private static final long SEED = 1;
  private static final Length LENGTH = Length.of(Duration.ofMillis(600));
  private static final int UPDATES = 20;

  /** The faster of the first two is the baseline. */
  private static final List<String> SCHEMES =
      List.of("reentrant", "synchronized", "adaptive", "hle", "hle-scm");

  private static final String LEGEND =
      """

      reentrant  The JDK's ReentrantLock. 'vs JDK' is throughput relative to it or to synchronized,
                 whichever was faster.
      adaptive   new ElidedLock(), the lock for applications.
      hle        Hardware lock elision of an MCS queue lock, on an emulated Haswell.
      hle-scm    The same, but a thread that aborts queues on a second lock and speculates again.

      'non-spec' is the share of sections that ran holding the lock, and so ran alone. Compare it
      between hle and hle-scm: under hle an abort takes the lock for real, which aborts the other
      threads and queues them behind it. Those two also pay for emulating caches. The runs are
      short, so other load on this computer moves the figures; './homefree bench' takes more care.
      """;

  @Mixin final HelpOption help = new HelpOption();

  private final Console console;
  private final TrialRunner runner;

  DemoCommand(Console console, TrialRunner runner) {
    this.console = console;
    this.runner = runner;
  }

  @Override
  public Integer call() throws InterruptedException {
    console
        .out()
        .printf(
            "%d threads share a red-black tree of %d keys under one lock; %d%% of operations update it.%n",
            THREADS, KEYS, UPDATES);
    console.out().println();
    var rows = new ArrayList<Row>();
    List<Trial> trials = trials();
    int status = runner.run(trials, Sheet.of(trials), false, rows::add);
    tabulate(rows).print(console.out());
    LEGEND.lines().forEach(console.out()::println);
    return status;
  }

  private static List<Trial> trials() {
    SetWorkload tree = SetWorkload.RBTREE;
    var trials = new ArrayList<Trial>();
    Problem problem = tree.problem(new Mix(KEYS, UPDATES, 0, SEED));
    for (String name : SCHEMES) {
      var scheme = Synchronization.parse(name, LockKind.MCS, Hardware.HASWELL);
      trials.add(new Trial(tree.commandName(), problem, scheme, THREADS, LENGTH, SEED, false));
    }
    return trials;
  }

  private static TextTable tabulate(List<Row> rows) {
    var table = new TextTable(List.of("scheme", "lock", "ops/s", "vs JDK", "non-spec", "verified"));
    double best =
        rows.stream()
            .limit(2)
            .mapToDouble(row -> row.measurement().opsPerSecond())
            .max()
            .orElseThrow();
    for (Row row : rows) {
      Measurement measured = row.measurement();
      table.add(
          List.of(
              row.trial().scheme().schemeName(),
              Objects.requireNonNullElse(row.lockLabel(), TextTable.NONE),
              Figures.rate(measured.opsPerSecond()),
              Figures.ratio(measured.opsPerSecond() / best),
              Figures.percent(measured.sections().nonSpeculativeFraction()),
              measured.verified() ? "yes" : "NO"));
    }
    return table;
  }
}
