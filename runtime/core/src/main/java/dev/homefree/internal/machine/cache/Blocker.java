package dev.homefree.internal.machine.cache;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** What a group of waits is for, such as one lock. Thread dumps and queue queries go by it. */
public final class Blocker {
  /** The sleepers that nobody has woken yet. Whoever removes one owes it the wake-up. */
  final Set<ParkingLot.Sleeper> asleep = ConcurrentHashMap.newKeySet();

  final Set<Thread> simulated = ConcurrentHashMap.newKeySet();

  public List<Thread> sleepingThreads() {
    return Stream.concat(asleep.stream().map(sleeper -> sleeper.thread), simulated.stream())
        .toList();
  }
}
