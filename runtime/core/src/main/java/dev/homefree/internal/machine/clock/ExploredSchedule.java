package dev.homefree.internal.machine.clock;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A schedule that ignores time, and records itself. By default a thread runs until it sleeps, ends
 * or has had a long turn, and then the next does; subclasses deviate from that. Time-outs fire only
 * when no thread can run.
 */
public abstract class ExploredSchedule implements Schedule {
  /** So that a thread that polls for another's progress is not taken for a livelock. */
  private static final int LONGEST_TURN = 200;

  private static final int EVENTS_KEPT = 200;

  private final int maxSteps;
  private final List<Deviation> deviations = new ArrayList<>();
  private final Deque<String> events = new ArrayDeque<>();
  private long eventCount;
  private int point;
  private int turnLength;
  private int lastCore = -1;

  ExploredSchedule(int maxSteps) {
    this.maxSteps = maxSteps;
  }

  /**
   * Picks one of the ready threads.
   *
   * @param preempts whether any choice but {@code usual} would preempt a thread
   */
  abstract Strand choose(int at, Strand usual, List<Strand> ready, boolean preempts);

  abstract boolean chooseAbort(int at);

  @Override
  public final @Nullable Strand next(@Nullable Strand running, List<Strand> strands) {
    if (point >= maxSteps) {
      throw new Stuck("livelock: the threads had not finished after " + maxSteps + " steps", true);
    }
    List<Strand> ready = strands.stream().filter(Strand::isReady).toList();
    if (ready.isEmpty()) {
      point++;
      return new EarliestFirst().next(null, strands);
    }
    Strand usual = running != null && turnLength < LONGEST_TURN ? running : nextInLine(ready);
    Strand chosen = choose(point, usual, ready, running != null);
    if (chosen != usual) {
      deviations.add(new Deviation(point, chosen.core));
    }
    point++;
    turnLength = chosen == running && turnLength < LONGEST_TURN ? turnLength + 1 : 0;
    lastCore = chosen.core;
    return chosen;
  }

  private Strand nextInLine(List<Strand> ready) {
    return ready.stream().filter(strand -> strand.core > lastCore).findFirst().orElse(ready.get(0));
  }

  final boolean hasHadLongTurn() {
    return turnLength == LONGEST_TURN;
  }

  final int lastCore() {
    return lastCore;
  }

  @Override
  public final boolean injectsAbort() {
    boolean aborts = chooseAbort(point);
    if (aborts) {
      deviations.add(new Deviation(point, Deviation.ABORT));
    }
    point++;
    return aborts;
  }

  @Override
  public final void log(Strand strand, String event) {
    if (events.size() == EVENTS_KEPT) {
      events.remove();
    }
    events.add(String.format(Locale.ROOT, "%5d  thread %d  %s", ++eventCount, strand.core, event));
  }

  public final int points() {
    return point;
  }

  public final String seed() {
    return Deviation.toSeed(deviations);
  }

  public final List<String> trace() {
    return List.copyOf(events);
  }
}
