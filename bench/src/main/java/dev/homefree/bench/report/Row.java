package dev.homefree.bench.report;

import dev.homefree.bench.Names;
import dev.homefree.bench.run.Measurement;
import dev.homefree.bench.run.Trial;
import dev.homefree.bench.run.scheme.Hardware;
import dev.homefree.bench.run.scheme.LoopScheme;
import dev.homefree.machine.ChunkEvent;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A trial and its outcome.
 *
 * @param commitColumns whether any row of the run has chunks: all rows have the same columns
 */
public record Row(Trial trial, Measurement measurement, boolean commitColumns)
    implements Printable {
  public Row(Trial trial, Measurement measurement) {
    this(trial, measurement, trial.scheme().commit().isPresent());
  }

  /**
   * The lock as charts name it, with its commit protocol if any; null for a scheme with no lock.
   */
  public @Nullable String lockLabel() {
    return commit() == null ? baseLock() : baseLock() + "/" + commit();
  }

  private @Nullable String commit() {
    return trial.scheme().commit().map(Names::of).orElse(null);
  }

  private @Nullable Long total(ChunkEvent event) {
    return measurement.chunkEvents().get(Names.of(event));
  }

  private String perCommit(ChunkEvent event) {
    Long total = total(event);
    Long commits = total(ChunkEvent.COMMIT);
    return total == null || commits == null || commits == 0
        ? TextTable.NONE
        : Figures.decimal((double) total / commits);
  }

  private @Nullable String baseLock() {
    return trial.scheme().baseLock().map(Names::of).orElse(null);
  }

  private @Nullable String profile() {
    return trial.scheme().hardware().map(Hardware::name).orElse(null);
  }

  @Override
  public Map<String, @Nullable Object> fields() {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("workload", trial.workload());
    fields.put("scheme", trial.scheme().schemeName());
    if (commitColumns) {
      fields.put("commit", commit());
    }
    fields.put("lock", baseLock());
    fields.put("profile", profile());
    fields.put("threads", trial.threads());
    if (trial.scheme() instanceof LoopScheme loop) {
      fields.put("epochSize", loop.epochSize());
    }
    fields.putAll(trial.problem().parameters());
    fields.put("operations", measurement.operations());
    if (trial.clock().simulated()) {
      fields.put("cycles", measurement.elapsed());
    } else {
      fields.put("opsPerSecond", measurement.opsPerSecond());
    }
    fields.put("speculative", measurement.sections().speculative());
    fields.put("nonSpeculative", measurement.sections().nonSpeculative());
    fields.put("aborts", measurement.sections().aborts());
    fields.put("attemptsPerOp", attemptsPerOp());
    if (commitColumns) {
      fields.put("commits", total(ChunkEvent.COMMIT));
      fields.put("messages", total(ChunkEvent.MESSAGE));
      fields.put("commitLatency", total(ChunkEvent.COMMIT_LATENCY));
      fields.put("stallTime", total(ChunkEvent.STALL_TIME));
    }
    fields.put("verified", measurement.verified());
    fields.put("result", measurement.result());
    return fields;
  }

  /** Rounded if simulated, since JDKs differ in how many digits of a double they print. */
  private Number attemptsPerOp() {
    double attempts = measurement.sections().attemptsPerSection();
    return trial.clock().simulated() ? Figures.rounded(attempts, 6) : Double.valueOf(attempts);
  }

  @Override
  public Map<String, String> cells() {
    var cells = new LinkedHashMap<String, String>();
    cells.put("scheme", trial.scheme().schemeName());
    if (commitColumns) {
      cells.put("commit", Objects.requireNonNullElse(commit(), TextTable.NONE));
    }
    cells.put("lock", Objects.requireNonNullElse(baseLock(), TextTable.NONE));
    cells.put("threads", String.valueOf(trial.threads()));
    trial.problem().parameters().forEach((name, value) -> cells.put(name, value.toString()));
    if (trial.clock().simulated()) {
      cells.put("cycles", Figures.count(measurement.elapsed()));
      cells.put("cycles/op", Figures.decimal(measurement.cyclesPerOperation()));
    } else {
      cells.put("ops/s", Figures.rate(measurement.opsPerSecond()));
    }
    cells.put("non-spec", Figures.percent(measurement.sections().nonSpeculativeFraction()));
    cells.put("attempts/op", Figures.decimal(measurement.sections().attemptsPerSection()));
    if (commitColumns) {
      cells.put("messages/commit", perCommit(ChunkEvent.MESSAGE));
      cells.put("latency/commit", perCommit(ChunkEvent.COMMIT_LATENCY));
      cells.put("stall/commit", perCommit(ChunkEvent.STALL_TIME));
    }
    measurement.result().forEach((name, value) -> cells.put(name, value.toString()));
    cells.put("verified", measurement.verified() ? "yes" : "NO");
    return cells;
  }
}
