package dev.homefree.bench.run;

import dev.homefree.AbortCause;
import dev.homefree.LoopStatistics;
import dev.homefree.SquashCause;
import dev.homefree.Statistics;
import dev.homefree.bench.Names;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToLongFunction;

/**
 * How a run's critical sections, or a loop's iterations, ended.
 *
 * @param discarded attempts that were thrown away; one squash discards a whole epoch of them
 * @param aborts every cause of an abort or squash by name, those that never occurred too
 */
public record SectionCounts(
    long speculative, long nonSpeculative, long discarded, Map<String, Long> aborts) {
  public static SectionCounts of(Statistics statistics) {
    Map<String, Long> aborts = byCause(AbortCause.class, statistics::aborts);
    long total = aborts.values().stream().mapToLong(Long::longValue).sum();
    return new SectionCounts(statistics.speculative(), statistics.nonSpeculative(), total, aborts);
  }

  static SectionCounts of(LoopStatistics statistics) {
    return new SectionCounts(
        statistics.speculative(),
        statistics.nonSpeculative(),
        statistics.discarded(),
        byCause(SquashCause.class, statistics::squashes));
  }

  /** A baseline never speculates, and counts nothing itself so as to stay a fair baseline. */
  public static <C extends Enum<C>> SectionCounts ofBaseline(long sections, Class<C> causes) {
    return new SectionCounts(0, sections, 0, byCause(causes, cause -> 0));
  }

  public double attemptsPerSection() {
    return perSection(speculative + nonSpeculative + discarded);
  }

  public double nonSpeculativeFraction() {
    return perSection(nonSpeculative);
  }

  public double perSection(long count) {
    return (double) count / Math.max(1, speculative + nonSpeculative);
  }

  private static <C extends Enum<C>> Map<String, Long> byCause(
      Class<C> causes, ToLongFunction<C> count) {
    var aborts = new LinkedHashMap<String, Long>();
    for (C cause : causes.getEnumConstants()) {
      aborts.put(Names.of(cause), count.applyAsLong(cause));
    }
    return aborts;
  }
}
