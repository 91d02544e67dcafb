package dev.homefree.internal.machine.clock;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Follows a list of deviations, and notes each further one that could have come after them. */
public final class ScriptedSchedule extends ExploredSchedule {
  /** A deviation not taken, and whether it would have preempted a thread. */
  public record Alternative(Deviation deviation, boolean preempts) {
    public boolean aborts() {
      return deviation.choice() == Deviation.ABORT;
    }
  }

  private final Queue<Deviation> script;
  private final List<Alternative> alternatives = new ArrayList<>();
  private boolean diverged;

  public ScriptedSchedule(List<Deviation> script, int maxSteps) {
    super(maxSteps);
    this.script = new ArrayDeque<>(script);
  }

  @Override
  Strand choose(int at, Strand usual, List<Strand> ready, boolean preempts) {
    Deviation due = take(at);
    for (Strand strand : ready) {
      if (due != null && strand.core == due.choice()) {
        return strand;
      }
      if (due == null && script.isEmpty() && strand != usual) {
        alternatives.add(new Alternative(new Deviation(at, strand.core), preempts));
      }
    }
    diverged |= due != null;
    return usual;
  }

  @Override
  boolean chooseAbort(int at) {
    Deviation due = take(at);
    if (due == null && script.isEmpty()) {
      alternatives.add(new Alternative(new Deviation(at, Deviation.ABORT), false));
    }
    diverged |= due != null && due.choice() != Deviation.ABORT;
    return due != null && due.choice() == Deviation.ABORT;
  }

  private @Nullable Deviation take(int at) {
    Deviation first = script.peek();
    return first != null && first.point() <= at ? script.remove() : null;
  }

  public List<Alternative> alternatives() {
    return alternatives;
  }

  /** Returns whether the run allowed every deviation of the script. */
  public boolean wasFollowed() {
    return !diverged && script.isEmpty();
  }
}
