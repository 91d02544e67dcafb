package dev.homefree.bench.report;

import dev.homefree.bench.Names;
import dev.homefree.bench.harness.Measurement;
import dev.homefree.bench.harness.Trial;
import dev.homefree.bench.scheme.LoopScheme;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A trial and its outcome. */
public record Row(Trial trial, Measurement measurement) implements Printable {
  /** The base lock's name, or null for a scheme that has none. */
  public @Nullable String lock() {
    return trial.scheme().baseLock().map(Names::of).orElse(null);
  }

  private @Nullable String profile() {
    return trial.scheme().hardware().map(Names::of).orElse(null);
  }

  @Override
  public Map<String, @Nullable Object> fields() {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("workload", trial.workload());
    fields.put("scheme", trial.scheme().schemeName());
    fields.put("lock", lock());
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
    cells.put("lock", Objects.requireNonNullElse(lock(), TextTable.NONE));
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
    measurement.result().forEach((name, value) -> cells.put(name, value.toString()));
    cells.put("verified", measurement.verified() ? "yes" : "NO");
    return cells;
  }
}
