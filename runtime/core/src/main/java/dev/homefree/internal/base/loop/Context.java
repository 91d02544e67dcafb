package dev.homefree.internal.base.loop;

import dev.homefree.SquashCause;
import dev.homefree.internal.base.memory.Location;
import dev.homefree.internal.base.memory.Padding;
import dev.homefree.internal.base.memory.VarHandles;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A place in the window: one epoch's iterations, and what its latest attempt has done. It belongs
 * to the thread that claimed it, and then to any that adopts it.
 *
 * <p>An attempt is a series of Colohan's sub-threads, each some whole iterations, since only there
 * can Java resume. They are numbered from zero, and a squash names the first that it hit.
 */
public final class Context extends Padding {
  private static final long NONE = -1;
  private static final VarHandle ORPHANED =
      VarHandles.field(MethodHandles.lookup(), "orphaned", long.class);

  /** Where a sub-thread after the first began. */
  private record Checkpoint(
      long next, int loads, int watched, Journal.Mark journal, long runningTime) {}

  /** How to take back an escaped action of that iteration. */
  private record Undo(long iteration, Runnable action) {}

  public final ValueLog loads = new ValueLog();

  /** What an engine that watches loads in its own way gave them, in case a store goes past it. */
  final ValueLog watched = new ValueLog();

  final Journal journal = new Journal();
  final RangeCopies ranges = new RangeCopies();
  final Outbox outbox = new Outbox();
  private final List<Checkpoint> checkpoints = new ArrayList<>();
  private final Deque<Undo> undos = new ArrayDeque<>();

  public long number;
  long first;
  long end;

  /** The first iteration that the attempt has not finished. */
  long next;

  /** How many iterations the attempt has begun speculatively. */
  long begun;

  boolean exited;
  int generation;
  long runningTime;
  @Nullable SquashCause squash;
  public int squashedFrom;

  /** The location behind a dependence, if it is known. */
  public @Nullable Location culprit;

  /** The attempt's entry in a table of versions, if the engine has one. */
  public Versions.@Nullable Entry task;

  /**
   * The epoch's number while it is finished and has no thread. Releases the rest to the adopter.
   */
  private volatile long orphaned = NONE;

  void deal(long epochNumber, long from, long to) {
    number = epochNumber;
    first = from;
    end = to;
    task = null;
    undos.clear();
    rewind(0);
  }

  public int subThread() {
    return checkpoints.size();
  }

  void checkpoint(long timeSoFar) {
    checkpoints.add(new Checkpoint(next, loads.size(), watched.size(), journal.mark(), timeSoFar));
  }

  /** Returns how many of the loads came before any effect. */
  int loadsBeforeEffects() {
    return journal.parts.isEmpty() ? loads.size() : journal.parts.get(0).loads();
  }

  /**
   * Returns whether memory holds the watched values up to that entry, and otherwise squashes the
   * epoch.
   */
  boolean checkWatchedValues(int upTo) {
    int stale = watched.findStale(upTo);
    if (stale >= 0) {
      squash(SquashCause.DEPENDENCE, watched.locationAt(stale), 0);
    } else if (upTo == EpochTx.MAX_ENTRIES) {
      squash(SquashCause.CAPACITY, null, 0);
    }
    return stale < 0 && upTo < EpochTx.MAX_ENTRIES;
  }

  int subThreadOfLoad(int entry) {
    return (int) checkpoints.stream().takeWhile(checkpoint -> checkpoint.loads() <= entry).count();
  }

  /** Notes a reason to rewind. An exception is put down to a dependence, if one turns up. */
  public void squash(SquashCause cause, @Nullable Location location, int from) {
    squashedFrom = squash == null ? from : Math.min(squashedFrom, from);
    if (squash == null || (squash == SquashCause.EXCEPTION && location != null)) {
      squash = cause;
      culprit = location;
    }
  }

  /** Forgets that sub-thread and the later ones. */
  void rewind(int subThread) {
    exited = false;
    squash = null;
    culprit = null;
    outbox.clear();
    if (subThread > 0) {
      Checkpoint start = checkpoints.get(subThread - 1);
      next = start.next();
      runningTime = start.runningTime();
      loads.truncate(start.loads());
      watched.truncate(start.watched());
      journal.truncate(start.journal());
      ranges.afterPartialRewind();
    } else {
      next = first;
      runningTime = 0;
      loads.truncate(0);
      watched.truncate(0);
      if (begun > 0) {
        ranges.clear();
        journal.clear();
      }
    }
    checkpoints.subList(subThread, checkpoints.size()).clear();
    begun = next - first;
    undoFrom(next);
  }

  void addUndo(long iteration, Runnable action) {
    undos.push(new Undo(iteration, action));
  }

  /** Takes back, newest first, the escaped actions of that iteration and the later ones. */
  void undoFrom(long iteration) {
    while (!undos.isEmpty() && undos.element().iteration() >= iteration) {
      undos.pop().action().run();
    }
  }

  boolean isEmpty() {
    return first == end;
  }

  void orphan() {
    orphaned = number;
  }

  boolean adopt(long expected) {
    return orphaned == expected && ORPHANED.compareAndSet(this, expected, NONE);
  }

  /**
   * Returns the epoch's number if it has no thread and has been squashed since, or else a negative
   * one.
   */
  long squashedOrphan() {
    long orphan = orphaned;
    Versions.Entry entry = orphan == NONE ? null : task;
    return entry != null && entry.isSquashed() ? orphan : NONE;
  }
}
