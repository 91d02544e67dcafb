package dev.homefree.internal.base.loop;

import dev.homefree.Dependence;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One loop's dependences by name. When it fills, it forgets the cheaper half. */
final class DependenceTable {
  private static final int MAX_NAMES = 1024;

  private final Map<String, DependenceCost> byName = new HashMap<>();

  synchronized void charge(String location, long lostTime) {
    if (byName.size() == MAX_NAMES) {
      costliestFirst()
          .subList(MAX_NAMES / 2, MAX_NAMES)
          .forEach(cheap -> byName.remove(cheap.name()));
    }
    int bracket = location.endsWith("]") ? location.lastIndexOf('[') : -1;
    String name = bracket > 0 ? location.substring(0, bracket) : location;
    byName.merge(name, new DependenceCost(name, location, 1, lostTime), DependenceCost::plus);
  }

  synchronized List<Dependence> costliestFirst() {
    return byName.values().stream()
        .sorted(
            Comparator.comparingLong(Dependence::lostTime)
                .reversed()
                .thenComparing(Dependence::name))
        .map(Dependence.class::cast)
        .toList();
  }
}
