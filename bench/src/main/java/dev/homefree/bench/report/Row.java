package dev.homefree.bench.report;

import dev.homefree.bench.Names;
import dev.homefree.bench.harness.Measurement;
import dev.homefree.bench.harness.Trial;
import dev.homefree.bench.scheme.LoopScheme;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A trial and its outcome. */
public record Row(Trial trial, Measurement measurement) {
  /** The base lock's name, or null for a scheme that has none. */
  public @Nullable String lock() {
    return trial.scheme().baseLock().map(Names::of).orElse(null);
  }

  private @Nullable String profile() {
    return trial.scheme().hardware().map(Names::of).orElse(null);
  }

  /** The fields of the JSON and CSV formats, in order. */
  Map<String, @Nullable Object> fields() {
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
    fields.put("opsPerSecond", measurement.opsPerSecond());
    fields.put("speculative", measurement.sections().speculative());
    fields.put("nonSpeculative", measurement.sections().nonSpeculative());
    fields.put("aborts", measurement.sections().aborts());
    fields.put("attemptsPerOp", measurement.sections().attemptsPerSection());
    fields.put("verified", measurement.verified());
    fields.put("result", measurement.result());
    return fields;
  }
}
