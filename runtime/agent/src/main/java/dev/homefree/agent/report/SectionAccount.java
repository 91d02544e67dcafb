package dev.homefree.agent.report;

import dev.homefree.agent.boot.Outcome;
import dev.homefree.agent.weave.Place;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How one section has fared on one lock, estimated from samples. The counters order nothing. */
@SuppressWarnings("EnumOrdinal") // Only as an index.
final class SectionAccount {
  private static final int MOST_REASONS = 32;

  final Place place;
  private final AtomicLongArray byOutcome = new AtomicLongArray(Outcome.values().length);
  private final Map<String, AtomicLong> byReason = new ConcurrentHashMap<>();

  SectionAccount(Place place) {
    this.place = place;
  }

  void count(Outcome outcome, @Nullable String reason, int weight) {
    byOutcome.addAndGet(outcome.ordinal(), weight);
    if (reason == null) {
      return;
    }
    AtomicLong count = byReason.get(reason);
    if (count != null) {
      count.addAndGet(weight);
    } else if (byReason.size() < MOST_REASONS) {
      byReason.putIfAbsent(reason, new AtomicLong(weight));
    }
  }

  long sum(Outcome... outcomes) {
    return Stream.of(outcomes).mapToLong(outcome -> byOutcome.get(outcome.ordinal())).sum();
  }

  Map<String, Long> reasons() {
    return byReason.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().get()));
  }
}
