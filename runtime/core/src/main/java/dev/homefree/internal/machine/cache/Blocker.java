package dev.homefree.internal.machine.cache;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a group of waits is for, such as one lock. Thread dumps, the deadlock detector and queue
 * queries go by it.
 */
public final class Blocker extends AbstractOwnableSynchronizer {
  /** The sleepers that nobody has woken yet. Whoever removes one owes it the wake-up. */
  final Set<ParkingLot.Sleeper> asleep = ConcurrentHashMap.newKeySet();

  final Set<Thread> simulated = ConcurrentHashMap.newKeySet();

  public List<Thread> sleepingThreads() {
    return Stream.concat(asleep.stream().map(sleeper -> sleeper.thread), simulated.stream())
        .toList();
  }

  public void setOwner(@Nullable Thread thread) {
    setExclusiveOwnerThread(thread);
  }
}
