package dev.homefree.internal.machine.cache;

import dev.homefree.HotLine;
import dev.homefree.internal.base.section.LineConflicts;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import org.agrona.collections.Long2ObjectHashMap;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;

/**
 * One lock's conflicts by line. When it fills, it forgets the colder half. An aborted thread only
 * queues its conflict, so that tracing does not make the threads take turns.
 */
public final class ConflictTable {
  private static final int MAX_LINES = 4096;

  private static final int BATCH = 64;

  /** Consumed, like the table, under this monitor. */
  private final Queue<Conflict> recent = new MpscUnboundedAtomicArrayQueue<>(BATCH);

  private final Long2ObjectHashMap<LineConflicts> byAddress = new Long2ObjectHashMap<>();

  /** Records the conflict behind the processor's last abort, if there was one and it was traced. */
  public void recordLastAbort(Processor processor) {
    Conflict conflict = processor.lastAbort().conflict();
    if (conflict != null) {
      recent.add(conflict);
      if (recent.size() >= BATCH) {
        enterRecent();
      }
    }
  }

  public synchronized List<HotLine> worstFirst() {
    enterRecent();
    return sorted();
  }

  private synchronized void enterRecent() {
    for (Conflict next = recent.poll(); next != null; next = recent.poll()) {
      add(next);
    }
  }

  private List<HotLine> sorted() {
    return byAddress.values().stream()
        .sorted(
            Comparator.comparingLong(HotLine::conflicts)
                .reversed()
                .thenComparingLong(HotLine::address))
        .map(HotLine.class::cast)
        .toList();
  }

  private void add(Conflict conflict) {
    if (byAddress.size() == MAX_LINES) {
      sorted().subList(MAX_LINES / 2, MAX_LINES).forEach(cold -> byAddress.remove(cold.address()));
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
