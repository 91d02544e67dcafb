package dev.homefree.agent.report;

import dev.homefree.agent.boot.Outcome;
import dev.homefree.agent.setup.Scope;
import dev.homefree.agent.weave.Place;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the report: a lock, or several of one class that are taken in the same place.
 *
 * @param elidedShare of the sections that were counted, which is while the lock was hot
 * @param diagnosis null if most sections were elided
 */
record Finding(
    String lock,
    int instances,
    String where,
    long waitedMillis,
    double elidedShare,
    @Nullable Diagnosis diagnosis,
    List<Finding.Part> sections) {

  /**
   * One section on the lock.
   *
   * @param retried those of the elided that had to wait or run again
   * @param reasons what sent sections to the lock, most frequent first
   */
  record Part(String where, long elided, long retried, long locked, Map<String, Long> reasons) {}

  private static final double HIGH_SHARE = 0.8;

  /** Returns the findings, worst first. */
  static List<Finding> of(Ledger ledger, Scope scope) {
    return ledger.accounts().stream()
        .collect(Collectors.groupingBy(account -> List.of(account.type, whereOf(account))))
        .entrySet()
        .stream()
        .map(group -> of(group.getValue(), group.getKey().get(1), scope))
        .sorted(
            Comparator.comparingLong(Finding::waitedMillis)
                .thenComparingLong(Finding::sectionCount)
                .reversed()
                .thenComparing(Finding::where))
        .toList();
  }

  private long sectionCount() {
    return sections.stream().mapToLong(part -> part.elided() + part.locked()).sum();
  }

  private static Finding of(List<LockAccount> accounts, String where, Scope scope) {
    List<SectionAccount> sections =
        accounts.stream().flatMap(account -> Stream.of(account.sections)).toList();
    long all = sum(sections, Outcome.values());
    double share = all == 0 ? 0 : (double) sum(sections, Outcome.ELIDED, Outcome.DELAYED) / all;
    LockAccount worst =
        Collections.max(accounts, Comparator.comparingLong(account -> account.waitedNanos.get()));
    return new Finding(
        nameOf(worst.type),
        accounts.size(),
        where,
        TimeUnit.NANOSECONDS.toMillis(
            accounts.stream().mapToLong(account -> account.waitedNanos.get()).sum()),
        share,
        share >= HIGH_SHARE ? null : Diagnosis.of(worst, sections, scope),
        sections.stream()
            .collect(Collectors.groupingBy(section -> section.place.describe()))
            .entrySet()
            .stream()
            .map(group -> part(group.getKey(), group.getValue()))
            .sorted(
                Comparator.<Part>comparingLong(part -> -part.elided() - part.locked())
                    .thenComparing(Part::where))
            .toList());
  }

  private static Part part(String where, List<SectionAccount> sections) {
    long elided = sum(sections, Outcome.ELIDED, Outcome.DELAYED);
    return new Part(
        where,
        elided,
        sum(sections, Outcome.DELAYED),
        sum(sections, Outcome.values()) - elided,
        reasons(sections));
  }

  static long sum(List<SectionAccount> sections, Outcome... outcomes) {
    return sections.stream().mapToLong(section -> section.sum(outcomes)).sum();
  }

  static Map<String, Long> reasons(List<SectionAccount> sections) {
    Map<String, Long> counts = new TreeMap<>();
    sections.forEach(
        section ->
            section.reasons().forEach((reason, count) -> counts.merge(reason, count, Long::sum)));
    Map<String, Long> sorted = new LinkedHashMap<>();
    counts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .forEachOrdered(entry -> sorted.put(entry.getKey(), entry.getValue()));
    return sorted;
  }

  static Optional<LockAccount.Wait> longestWait(LockAccount account) {
    return account.waits.entrySet().stream()
        .max(Comparator.comparingLong(entry -> entry.getValue().get()))
        .map(Map.Entry::getKey);
  }

  private static String whereOf(LockAccount account) {
    Place nominated = account.nominatedAt;
    return longestWait(account)
        .map(
            wait ->
                wait.caller() == null
                    ? wait.frame()
                    : wait.frame() + ", called from " + wait.caller())
        .or(
            () ->
                Stream.of(account.sections)
                    .max(Comparator.comparingLong(section -> section.sum(Outcome.values())))
                    .map(section -> section.place.describe()))
        .orElse(nominated == null ? "inside another lock's section" : nominated.describe());
  }

  /** A user knows the lock, not its synchronizer. */
  private static String nameOf(String type) {
    return type.replaceFirst("\\$(Nonfair|Fair)Sync$", "");
  }
}
