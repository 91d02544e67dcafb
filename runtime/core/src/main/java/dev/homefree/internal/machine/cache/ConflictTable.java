package dev.homefree.internal.machine.cache;

import dev.homefree.HotLine;
import dev.homefree.internal.base.section.LineConflicts;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One lock's conflicts by line. When it fills, it forgets the colder half. */
public final class ConflictTable {
  private static final int MAX_LINES = 4096;

  private final Map<Long, LineConflicts> byAddress = new HashMap<>();

  /** Records the conflict behind the processor's last abort, if there was one and it was traced. */
  public void recordLastAbort(Processor processor) {
    Conflict conflict = processor.lastAbort().conflict();
    if (conflict != null) {
      add(conflict);
    }
  }

  public synchronized List<HotLine> worstFirst() {
    return byAddress.values().stream()
        .sorted(
            Comparator.comparingLong(HotLine::conflicts)
                .reversed()
                .thenComparingLong(HotLine::address))
        .map(HotLine.class::cast)
        .toList();
  }

  private synchronized void add(Conflict conflict) {
    if (byAddress.size() == MAX_LINES) {
      worstFirst()
          .subList(MAX_LINES / 2, MAX_LINES)
          .forEach(cold -> byAddress.remove(cold.address()));
    }
    byAddress.merge(conflict.address(), countOf(conflict), LineConflicts::plus);
  }

  private static LineConflicts countOf(Conflict conflict) {
    return new LineConflicts(
        conflict.address(),
        conflict.names().stream().sorted().toList(),
        conflict.kind() == Conflict.Kind.TRUE_SHARING ? 1 : 0,
        conflict.kind() == Conflict.Kind.FALSE_SHARING ? 1 : 0,
        conflict.kind() == Conflict.Kind.ALIASING ? 1 : 0);
  }
}
