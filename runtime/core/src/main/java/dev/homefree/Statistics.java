package dev.homefree;

import dev.homefree.internal.base.section.Counters;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a lock's sections have done: an immutable snapshot. It is exact for threads that have been
 * joined or are otherwise at rest; while they run, its counts are each recent but not of one
 * instant. Re-entry counts with the outer section, and explicit {@code lock()} calls are not
 * counted.
 */
public final class Statistics {
  private final long[] counts;

  Statistics(long[] counts) {
    this.counts = counts;
  }

  /** Returns how many sections have completed, by returning or by throwing. */
  public long sections() {
    return Arrays.stream(SectionPath.values()).mapToLong(this::sections).sum();
  }

  public long sections(SectionPath path) {
    return counts[Counters.indexOf(path)];
  }

  /** Returns how many sections completed on any path but {@link SectionPath#LOCKED}. */
  public long speculative() {
    return sections() - nonSpeculative();
  }

  public long nonSpeculative() {
    return sections(SectionPath.LOCKED);
  }

  /** Returns how many attempts were discarded. */
  public long aborts() {
    return Arrays.stream(AbortCause.values()).mapToLong(this::aborts).sum();
  }

  public long aborts(AbortCause cause) {
    return counts[Counters.indexOf(cause)];
  }

  /** Returns (aborts + sections) / sections, or zero if there were no sections. */
  public double attemptsPerSection() {
    return perSection(aborts() + sections());
  }

  /** Returns the share of sections that needed the lock, or zero if there were none. */
  public double nonSpeculativeFraction() {
    return perSection(nonSpeculative());
  }

  /** Returns what happened between an {@code earlier} snapshot of the same lock and this one. */
  public Statistics minus(Statistics earlier) {
    long[] difference = new long[counts.length];
    Arrays.setAll(difference, i -> counts[i] - earlier.counts[i]);
    return new Statistics(difference);
  }

  private double perSection(long count) {
    long sections = sections();
    return sections == 0 ? 0 : (double) count / sections;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Statistics that && Arrays.equals(counts, that.counts);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(counts);
  }

  @Override
  public String toString() {
    return "Statistics[sections=" + sectionsByPath() + ", aborts=" + abortsByCause() + "]";
  }

  Map<String, Long> sectionsByPath() {
    return nonZero(SectionPath.values(), this::sections);
  }

  Map<String, Long> abortsByCause() {
    return nonZero(AbortCause.values(), this::aborts);
  }

  private static <E extends Enum<E>> Map<String, Long> nonZero(E[] keys, Function<E, Long> count) {
    Map<String, Long> byName = new LinkedHashMap<>();
    for (E key : keys) {
      byName.put(key.name(), count.apply(key));
    }
    byName.values().removeIf(value -> value == 0);
    return byName;
  }
}
