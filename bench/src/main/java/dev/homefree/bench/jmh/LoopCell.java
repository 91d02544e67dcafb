package dev.homefree.bench.jmh;

import dev.homefree.bench.Names;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.LoopProblem;
import dev.homefree.bench.workload.Settings;
import dev.homefree.bench.workload.Work;
import dev.homefree.bench.workload.loops.generated.LoopShape;
import dev.homefree.bench.workload.loops.generated.LoopWorkload;
import dev.homefree.bench.workload.loops.generated.SparseJob;
import dev.homefree.bench.workload.loops.orders.Orders;
import java.util.List;

/** A loop on which the schemes are compared. */
record LoopCell(String workload, int size, int work) {
  static final String BASELINE = "sequential";
  static final String SPECULATIVE = "adaptive";
  static final String STREAM = "parallel-stream";
  static final List<String> SCHEMES = List.of(BASELINE, SPECULATIVE, STREAM);

  /** The sparse loop with no repeated index, which a parallel stream may run. */
  static final String DISTINCT = "sparse-distinct";

  static final List<LoopCell> STANDARD =
      List.of(
          new LoopCell("ledger", 10_000, 5000),
          new LoopCell("ledger", 100, 5000),
          new LoopCell("ledger", 2, 5000),
          new LoopCell("scratch", 16, 2000),
          new LoopCell("chase", 100_000, 2000),
          new LoopCell(DISTINCT, 1_000_000, 600),
          new LoopCell("sparse", 1_000_000, 600),
          new LoopCell("sparse", 1_000_000, 300),
          new LoopCell("sparse", 1_000_000, 100),
          new LoopCell("sparse", 1_000_000, 25),
          new LoopCell("sparse", 1_000_000, 0));

  private static final long SEED = 1;

  /** Some tens of milliseconds, at about 1.6 ns a round. */
  private static final long ROUNDS_PER_LOOP = 25_000_000;

  /** What an iteration costs besides its work. */
  private static final long ROUNDS_PER_BARE_ITERATION = 5;

  private static final long ROUNDS_PER_BARE_ORDER_LINE = 300;

  /** Reads the cell from a {@link #label}. */
  static LoopCell ofLabel(String label) {
    String[] parts = label.split(":", -1);
    return new LoopCell(parts[0], Integer.parseInt(parts[1]), Integer.parseInt(parts[2]));
  }

  static String schemeOfLabel(String label) {
    return label.substring(label.lastIndexOf(':') + 1);
  }

  String label(String scheme) {
    return workload + ":" + size + ":" + work + ":" + scheme;
  }

  /** A parallel stream is legal only where the iterations are known to be independent. */
  boolean admits(String scheme) {
    return !scheme.equals(STREAM) || workload.equals(DISTINCT) || workload.equals("scratch");
  }

  LoopCell withSize(int value) {
    return new LoopCell(workload, value, work);
  }

  LoopCell withWork(int value) {
    return new LoopCell(workload, size, value);
  }

  LoopJob newJob() {
    long bare =
        workload.equals(Orders.NAME) ? ROUNDS_PER_BARE_ORDER_LINE : ROUNDS_PER_BARE_ITERATION;
    long iterations = Math.max(1, ROUNDS_PER_LOOP / (work + bare));
    if (workload.equals(DISTINCT)) {
      return SparseJob.withDistinctIndices(
          new LoopShape(size, (int) iterations, work, SEED), new Work(work));
    }
    var settings = new Settings(size, 0, work, iterations, SEED, null);
    LoopProblem problem =
        workload.equals(Orders.NAME)
            ? new Orders().load(settings)
            : Names.parse("-p workload", workload, LoopWorkload.class).load(settings);
    return problem.newJob(new Work(work));
  }
}
