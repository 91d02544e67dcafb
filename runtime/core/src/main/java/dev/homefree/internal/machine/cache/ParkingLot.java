package dev.homefree.internal.machine.cache;

import static java.util.Objects.requireNonNull;

import dev.homefree.Tx;
import dev.homefree.TxLong;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The threads that sleep until a line changes.
 *
 * <p>A sleeper enrols, then reads the line under its directory entry's lock. A writer holds that
 * lock for its store and looks here afterwards. Whichever has the lock second sees what the other
 * did, so no wake-up is lost.
 *
 * <p>Threads that await one value in one cell form a queue, and a store of that value wakes only
 * its head. The head stays there until it runs, so further stores wake nobody; if it then finds its
 * wait over, it wakes the next. A store's cost thus does not grow with the number of waiters.
 */
final class ParkingLot {
  /** A line's sleepers are changed only inside {@code compute}, which serializes them. */
  private final ConcurrentHashMap<Integer, LineSleepers> lines = new ConcurrentHashMap<>();

  /** How many are enrolled. Raised before a sleeper takes the entry's lock, which orders it. */
  private final AtomicInteger enrolled = new AtomicInteger();

  /** A value awaited in a cell. */
  record Goal(TxLong cell, long value) {}

  /**
   * Enrols the calling thread, to be woken for the goal or, with none, by any write to the line.
   */
  Sleeper enrol(int line, @Nullable Goal goal, Blocker blocker) {
    Sleeper sleeper = new Sleeper(line, goal, blocker);
    enrolled.incrementAndGet();
    blocker.asleep.add(sleeper);
    lines.compute(
        line, (key, present) -> (present == null ? new LineSleepers() : present).add(sleeper));
    return sleeper;
  }

  /** Takes the sleeper out. Unless its goal is met, it must go on to test that again. */
  void withdraw(Sleeper sleeper, boolean goalMet) {
    sleeper.blocker.asleep.remove(sleeper);
    change(sleeper.line, (sleepers, toWake) -> sleepers.remove(sleeper, goalMet, toWake));
    enrolled.decrementAndGet();
  }

  /** For a write whose value is not in memory yet. */
  void wakeAll(int line) {
    change(line, (sleepers, toWake) -> sleepers.pick(true, toWake));
  }

  void wakeSatisfied(int line) {
    change(line, (sleepers, toWake) -> sleepers.pick(false, toWake));
  }

  private void change(int line, BiConsumer<LineSleepers, List<Sleeper>> change) {
    if (enrolled.get() == 0 || !lines.containsKey(line)) {
      return;
    }
    List<Sleeper> toWake = new ArrayList<>();
    lines.computeIfPresent(
        line,
        (key, sleepers) -> {
          change.accept(sleepers, toWake);
          return sleepers.isEmpty() ? null : sleepers;
        });
    for (Sleeper sleeper : toWake) {
      if (sleeper.blocker.asleep.remove(sleeper)) {
        LockSupport.unpark(sleeper.thread);
      }
    }
  }

  static final class Sleeper {
    final Thread thread = Thread.currentThread();

    private final int line;
    private final @Nullable Goal goal;
    private final Blocker blocker;

    private Sleeper(int line, @Nullable Goal goal, Blocker blocker) {
      this.line = line;
      this.goal = goal;
      this.blocker = blocker;
    }
  }

  private static final class LineSleepers {
    private final Set<Sleeper> forAnyWrite = new LinkedHashSet<>();
    private final Map<TxLong, Long2ObjectHashMap<Set<Sleeper>>> queues = new LinkedHashMap<>();

    boolean isEmpty() {
      return forAnyWrite.isEmpty() && queues.isEmpty();
    }

    LineSleepers add(Sleeper sleeper) {
      Goal goal = sleeper.goal;
      if (goal == null) {
        forAnyWrite.add(sleeper);
      } else {
        queues
            .computeIfAbsent(goal.cell(), cell -> new Long2ObjectHashMap<>())
            .computeIfAbsent(goal.value(), value -> new LinkedHashSet<>())
            .add(sleeper);
      }
      return this;
    }

    void remove(Sleeper sleeper, boolean passTurn, List<Sleeper> toWake) {
      Goal goal = sleeper.goal;
      if (goal == null) {
        forAnyWrite.remove(sleeper);
        return;
      }
      Long2ObjectHashMap<Set<Sleeper>> byValue = requireNonNull(queues.get(goal.cell()));
      Set<Sleeper> queue = requireNonNull(byValue.get(goal.value()));
      queue.remove(sleeper);
      if (queue.isEmpty()) {
        byValue.remove(goal.value());
        if (byValue.isEmpty()) {
          queues.remove(goal.cell());
        }
      } else if (passTurn) {
        toWake.add(queue.iterator().next());
      }
    }

    void pick(boolean everyValue, List<Sleeper> toWake) {
      toWake.addAll(forAnyWrite);
      forAnyWrite.removeIf(sleeper -> true);
      queues.forEach(
          (cell, byValue) -> {
            if (everyValue) {
              byValue.values().forEach(queue -> toWake.add(queue.iterator().next()));
            } else if (byValue.get(cell.get(Tx.plain())) instanceof LinkedHashSet<Sleeper> queue) {
              toWake.add(queue.iterator().next());
            }
          });
    }
  }
}
