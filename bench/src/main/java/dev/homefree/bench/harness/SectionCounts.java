package dev.homefree.bench.harness;

import dev.homefree.AbortCause;
import dev.homefree.Statistics;
import dev.homefree.bench.Names;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToLongFunction;

/**
 * How a run's critical sections ended.
 *
 * @param aborts every cause by name, those that never occurred too
 */
public record SectionCounts(long speculative, long nonSpeculative, Map<String, Long> aborts) {
  static SectionCounts of(Statistics statistics) {
    return new SectionCounts(
        statistics.speculative(), statistics.nonSpeculative(), byCause(statistics::aborts));
  }

  /** A baseline never speculates, and counts nothing itself so as to stay a fair baseline. */
  static SectionCounts ofBaseline(long sections) {
    return new SectionCounts(0, sections, byCause(cause -> 0));
  }

  public long totalAborts() {
    return aborts.values().stream().mapToLong(Long::longValue).sum();
  }

  public double attemptsPerSection() {
    return perSection(speculative + nonSpeculative + totalAborts());
  }

  public double nonSpeculativeFraction() {
    return perSection(nonSpeculative);
  }

  private double perSection(long count) {
    return (double) count / Math.max(1, speculative + nonSpeculative);
  }

  private static Map<String, Long> byCause(ToLongFunction<AbortCause> count) {
    var aborts = new LinkedHashMap<String, Long>();
    for (AbortCause cause : AbortCause.values()) {
      aborts.put(Names.of(cause), count.applyAsLong(cause));
    }
    return aborts;
  }
}
