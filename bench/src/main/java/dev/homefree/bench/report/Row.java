package dev.homefree.bench.report;

import dev.homefree.bench.Names;
import dev.homefree.bench.run.Measurement;
import dev.homefree.bench.run.Trial;
import dev.homefree.bench.run.scheme.Hardware;
import dev.homefree.bench.run.scheme.LockChoice;
import dev.homefree.bench.run.scheme.LoopScheme;
import dev.homefree.machine.ChunkEvent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A trial and its outcome. */
public record Row(Trial trial, Measurement measurement, Sheet sheet) implements Printable {
  public Row(Trial trial, Measurement measurement) {
    this(trial, measurement, Sheet.of(List.of(trial)));
  }

  /** Tells it from the other rows of its run. */
  public String describe() {
    return trial.describe()
        + (sheet.profiles() && profile() != null ? " profile=" + profile() : "")
        + (sheet.seeds() ? " seed=" + trial.seed() : "");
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
    return trial.scheme().baseLock().map(LockChoice::lockName).orElse(null);
  }

  private @Nullable String profile() {
    return trial.scheme().hardware().map(Hardware::name).orElse(null);
  }

  @Override
  public Map<String, @Nullable Object> fields() {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("workload", trial.workload());
    fields.put("scheme", trial.scheme().schemeName());
    if (sheet.commits()) {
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
    if (sheet.commits()) {
      fields.put("commits", total(ChunkEvent.COMMIT));
      fields.put("messages", total(ChunkEvent.MESSAGE));
      fields.put("commitLatency", total(ChunkEvent.COMMIT_LATENCY));
      fields.put("stallTime", total(ChunkEvent.STALL_TIME));
    }
    fields.put("verified", measurement.verified());
    fields.put("result", measurement.result());
    fields.put("seed", trial.seed());
    Map<String, @Nullable String> settings = new LinkedHashMap<>();
    sheet.keys().forEach(key -> settings.put(key, trial.settings().get(key)));
    fields.put("settings", settings);
    fields.put("command", sheet.command());
    fields.put("input", sheet.input());
    fields.put("inputSha256", sheet.inputSha256());
    return fields;
  }

  /** Rounded if simulated, since JDKs differ in how many digits of a double they print. */
  private Number attemptsPerOp() {
    double attempts = measurement.sections().attemptsPerSection();
    return trial.clock().simulated() ? Figures.rounded(attempts, 6) : Double.valueOf(attempts);
  }

  /** The cells that say what was run, whatever the seed. */
  public Map<String, String> configuration() {
    var cells = new LinkedHashMap<String, String>();
    cells.put("scheme", trial.scheme().schemeName());
    if (sheet.commits()) {
      cells.put("commit", Objects.requireNonNullElse(commit(), TextTable.NONE));
    }
    cells.put("lock", Objects.requireNonNullElse(baseLock(), TextTable.NONE));
    if (sheet.profiles()) {
      cells.put("profile", Objects.requireNonNullElse(profile(), TextTable.NONE));
    }
    sheet
        .shownKeys()
        .forEach(key -> cells.put(key, trial.settings().getOrDefault(key, TextTable.NONE)));
    cells.put("threads", String.valueOf(trial.threads()));
    trial.problem().parameters().forEach((name, value) -> cells.put(name, value.toString()));
    return cells;
  }

  @Override
  public Map<String, String> cells() {
    var cells = new LinkedHashMap<>(configuration());
    if (trial.clock().simulated()) {
      cells.put("cycles", Figures.count(measurement.elapsed()));
      cells.put("cycles/op", Figures.decimal(measurement.cyclesPerOperation()));
    } else {
      cells.put("ops/s", Figures.rate(measurement.opsPerSecond()));
    }
    cells.put("non-spec", Figures.percent(measurement.sections().nonSpeculativeFraction()));
    cells.put("attempts/op", Figures.decimal(measurement.sections().attemptsPerSection()));
    if (sheet.commits()) {
      cells.put("messages/commit", perCommit(ChunkEvent.MESSAGE));
      cells.put("latency/commit", perCommit(ChunkEvent.COMMIT_LATENCY));
      cells.put("stall/commit", perCommit(ChunkEvent.STALL_TIME));
    }
    measurement.result().forEach((name, value) -> cells.put(name, value.toString()));
    cells.put("verified", measurement.verified() ? "yes" : "NO");
    return cells;
  }
}
