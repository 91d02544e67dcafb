package dev.homefree.bench.papers.hlescm;

import dev.homefree.AbortCause;
import dev.homefree.ElidedLock;
import dev.homefree.Statistics;
import dev.homefree.bench.run.SectionCounts;
import dev.homefree.bench.run.scheme.Guard;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Admits a run's operations, and reads the counters as it goes. The window opens and closes while
 * every thread is busy, since a pause would drain the lock's queue and end an avalanche.
 */
final class Window {
  private final Guard guard;
  private final int operationsPerSlot;
  private final List<Reading> readings = new ArrayList<>();
  private int untilInterrupt;
  private int untilReading;

  private record Reading(long cycles, Optional<Statistics> statistics) {}

  Window(Guard guard, int warmUp, int operationsPerSlot) {
    this.guard = guard;
    this.operationsPerSlot = operationsPerSlot;
    untilInterrupt = warmUp / 4;
    untilReading = warmUp;
  }

  /**
   * Called by a simulated thread before each operation. Returns false once the window has closed.
   */
  boolean admit() {
    if (untilInterrupt > 0 && --untilInterrupt == 0) {
      // A run of seconds has met an interrupt long before its steady state. Ours might never.
      guard.machine().orElseThrow().cpu().injectAbort(AbortCause.SPURIOUS, 1);
    }
    if (isOpen() && --untilReading == 0) {
      readings.add(new Reading(guard.machine().orElseThrow().cycles(), statistics()));
      untilReading = operationsPerSlot;
    }
    return isOpen();
  }

  TreeRun.Stretch whole() {
    return between(0, TreeRun.SLOTS);
  }

  List<TreeRun.Stretch> slots() {
    return IntStream.range(0, TreeRun.SLOTS).mapToObj(slot -> between(slot, slot + 1)).toList();
  }

  private boolean isOpen() {
    return readings.size() <= TreeRun.SLOTS;
  }

  private Optional<Statistics> statistics() {
    return guard.elidedLock().map(ElidedLock::statistics);
  }

  private TreeRun.Stretch between(int first, int last) {
    Reading start = readings.get(first);
    Reading end = readings.get(last);
    SectionCounts counts =
        end.statistics()
            .map(later -> SectionCounts.of(later.minus(start.statistics().orElseThrow())))
            .orElseGet(
                () ->
                    SectionCounts.ofBaseline(
                        (long) (last - first) * operationsPerSlot, AbortCause.class));
    return new TreeRun.Stretch(end.cycles() - start.cycles(), counts);
  }
}
