package dev.homefree.bench.harness;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a {@link Trial}.
 *
 * @param result the workload's own answers
 * @param failure why verification failed, or null if it passed
 * @param report the lock's or loop's report, if the trial asked for it and the scheme has one
 */
public record Measurement(
    long operations,
    long nanos,
    SectionCounts sections,
    Map<String, Object> result,
    @Nullable String failure,
    @Nullable String report) {

  public boolean verified() {
    return failure == null;
  }

  public double opsPerSecond() {
    return operations * 1e9 / Math.max(1, nanos);
  }
}
