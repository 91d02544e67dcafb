package dev.homefree.bench.run;

import dev.homefree.machine.Span;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a {@link Trial}.
 *
 * @param elapsed nanoseconds, or cycles on a simulated clock
 * @param result the workload's own answers
 * @param failure why verification failed, or null if it passed
 * @param report the lock's or loop's report, if the trial asked for it and the scheme has one
 * @param hotLines the lines that conflicted most, if conflicts were traced
 * @param timeline the first spans of a simulated run, if its clock kept any
 * @param chunkEvents the count of each kind by name, if the scheme has chunks
 */
public record Measurement(
    long operations,
    long elapsed,
    SectionCounts sections,
    Map<String, Object> result,
    @Nullable String failure,
    @Nullable String report,
    List<ConflictedLine> hotLines,
    List<Span> timeline,
    Map<String, Long> chunkEvents) {

  public Measurement(
      long operations,
      long elapsed,
      SectionCounts sections,
      Map<String, Object> result,
      @Nullable String failure,
      @Nullable String report) {
    this(operations, elapsed, sections, result, failure, report, List.of(), List.of(), Map.of());
  }

  public boolean verified() {
    return failure == null;
  }

  public double opsPerSecond() {
    return operations * 1e9 / Math.max(1, elapsed);
  }

  public double cyclesPerOperation() {
    return (double) elapsed / Math.max(1, operations);
  }
}
