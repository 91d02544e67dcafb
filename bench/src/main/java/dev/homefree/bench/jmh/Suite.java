package dev.homefree.bench.jmh;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.workload.micro.sets.Mix;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.BenchmarkException;
import org.openjdk.jmh.runner.NoBenchmarksException;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** Runs JMH, which prints to standard output itself, then summarises its results. */
public final class Suite {
  /** The default lock, the machine, and what each has to beat. */
  private static final String[] RIVALS = {
    "reentrant-lock", "synchronized", "adaptive", "scala-stm", "hle-scm"
  };

  /** Forks of each scheme in a standard suite. */
  private static final int ROUNDS = 3;

  private static final List<Integer> THREAD_COUNTS = List.of(2, 8, 64);

  /** A crowd of threads would otherwise starve the JIT, and be timed in half-compiled code. */
  private static final String WAIT_FOR_THE_JIT = "-Xbatch";

  private final RatioSummary ratios = new RatioSummary();
  private final LatencySummary latencies = new LatencySummary();

  private Suite() {}

  /** Runs what JMH's {@code arguments} select or, if there are none, the standard cells. */
  public static void run(List<String> arguments, PrintWriter out) throws IOException {
    if (arguments.isEmpty()) {
      summarize(Cell.STANDARD.stream().map(Cell::options), ROUNDS, out);
      return;
    }
    CommandLineOptions options = parse(arguments, Contenders.names());
    if (!answerQuery(options)) {
      int forks = options.getForkCount().orElse(1);
      // JMH would run all of a scheme's forks together, and the machine's speed drifts.
      boolean interleaves =
          forks > 1
              && options.getIncludes().isEmpty()
              && !options.getResultFormat().hasValue()
              && !options.getResult().hasValue();
      summarize(
          Stream.of(interleaves ? new OptionsBuilder().parent(options).forks(1).build() : options),
          interleaves ? forks : 1,
          out);
    }
  }

  /** Runs the standard cells, each in a {@link BusyJvm}. */
  public static void runBusy(List<String> arguments, PrintWriter out) {
    refuse(arguments, "--busy");
    summarize(
        Cell.STANDARD.stream()
            .map(cell -> overlay(cell.inBusyJvm()).param("scheme", RIVALS).build()),
        ROUNDS,
        out);
  }

  /** Measures throughput and latency under ever more threads. */
  public static void runCrowded(List<String> arguments, PrintWriter out) {
    refuse(arguments, "--threads");
    summarize(
        THREAD_COUNTS.stream()
            .map(
                threads ->
                    overlay(new Cell(threads, 2048, 20, 0))
                        .param("scheme", RIVALS)
                        .mode(Mode.Throughput)
                        .mode(Mode.SampleTime)
                        .jvmArgsAppend(WAIT_FOR_THE_JIT)
                        .build()),
        ROUNDS,
        out);
  }

  private static void refuse(List<String> arguments, String suite) {
    if (!arguments.isEmpty()) {
      throw new UsageException(
          suite + " takes no options; for one cell of it, use JMH's -t, -bm and -p busy=true");
    }
  }

  private static ChainedOptionsBuilder overlay(Cell cell) {
    return new OptionsBuilder().parent(cell.options());
  }

  private static void summarize(Stream<Options> runs, int rounds, PrintWriter out) {
    var suite = new Suite();
    runs.forEachOrdered(run -> Collections.nCopies(rounds, run).forEach(suite::record));
    suite.ratios.print(out);
    suite.latencies.print(out);
  }

  static CommandLineOptions parse(List<String> arguments, List<String> schemes) {
    CommandLineOptions options;
    try {
      options = new CommandLineOptions(arguments.toArray(String[]::new));
    } catch (CommandLineOptionException e) {
      throw new UsageException("bad JMH option: " + e.getMessage());
    }
    // JMH would find these mistakes only in a fork, and report them as a stack trace.
    for (String scheme : valuesOf(options, "scheme")) {
      if (!schemes.contains(scheme)) {
        String known = String.join(", ", schemes);
        throw new UsageException("-p scheme must be one of " + known + ", not '" + scheme + "'");
      }
    }
    checkNumbers(options, "keys", 1, Mix.MAX_SIZE);
    checkNumbers(options, "updates", 0, 100);
    checkNumbers(options, "work", 0, Integer.MAX_VALUE);
    checkNumbers(options, "think", 0, Integer.MAX_VALUE);
    return options;
  }

  static void checkNumbers(Options options, String parameter, int min, int max) {
    for (String value : valuesOf(options, parameter)) {
      try {
        UsageException.checkRange("-p " + parameter, Integer.parseInt(value), min, max);
      } catch (NumberFormatException e) {
        throw new UsageException("-p " + parameter + " must be a number, not '" + value + "'");
      }
    }
  }

  static Collection<String> valuesOf(Options options, String parameter) {
    return options.getParameter(parameter).orElse(List.of());
  }

  /** Returns whether the options asked for help or a listing instead of a run. */
  static boolean answerQuery(CommandLineOptions options) throws IOException {
    if (options.shouldHelp()) {
      options.showHelp();
    } else if (options.shouldList()) {
      new Runner(options).list();
    } else if (options.shouldListWithParams()) {
      new Runner(options).listWithParams(options);
    } else if (options.shouldListProfilers()) {
      options.listProfilers();
    } else if (options.shouldListResultFormats()) {
      options.listResultFormats();
    } else {
      return false;
    }
    return true;
  }

  private void record(Options options) {
    ChainedOptionsBuilder builder = new OptionsBuilder().parent(options);
    if (options.getIncludes().isEmpty()) {
      builder.include(TreeBenchmark.class.getSimpleName());
    }
    for (RunResult result : measure(builder)) {
      BenchmarkParams run = result.getParams();
      if (!run.getBenchmark().startsWith(TreeBenchmark.class.getName())) {
        continue;
      }
      Result<?> figure = result.getPrimaryResult();
      String scheme = run.getParam("scheme");
      if (run.getMode() == Mode.Throughput) {
        ratios.add(Cell.of(run), scheme, figure.getScore());
      } else if (run.getMode() == Mode.SampleTime) {
        latencies.add(Cell.of(run), scheme, figure.getStatistics(), run.getTimeUnit());
      }
    }
  }

  static List<RunResult> measure(ChainedOptionsBuilder builder) {
    // By default JMH carries on after a failed tear-down, and a broken tree would exit with 0.
    Options options =
        builder.shouldFailOnError(builder.build().shouldFailOnError().orElse(true)).build();
    try {
      return List.copyOf(new Runner(options).run());
    } catch (NoBenchmarksException e) {
      throw new UsageException("no benchmark matches " + options.getIncludes() + "; -l lists them");
    } catch (RunnerException e) {
      if (e.getCause() instanceof BenchmarkException) {
        throw new VerificationException("a benchmark failed; JMH's output has the cause");
      }
      throw new UsageException("JMH cannot run: " + e.getMessage());
    }
  }
}
