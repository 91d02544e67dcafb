package dev.homefree.internal.base.loop;

import dev.homefree.Dependence;
import dev.homefree.LoopStatistics;
import dev.homefree.internal.base.section.Bystanders;
import dev.homefree.internal.base.section.Effects;
import dev.homefree.internal.base.section.Section;
import dev.homefree.internal.base.section.ThreadState;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A speculative loop: it cuts each run into sequential and parallel stretches, and keeps the
 * totals.
 */
public final class LoopCore {
  /**
   * The threads that the user has allowed.
   *
   * @param epochSize zero if it is to be tuned
   */
  public record Crew(int helpers, int epochSize, @Nullable Executor executor) {}

  /** What a run needs to itself, and is worth keeping for the next. */
  record Equipment(Host host, Pace pace) {}

  public final Engine engine;
  public final Crew crew;
  final Mechanisms mechanisms;
  public final int window;
  private final DependenceTable dependences = new DependenceTable();

  /** Putting the equipment back releases it to the run that takes it. Others make their own. */
  private final AtomicReference<@Nullable Equipment> idle = new AtomicReference<>();

  /** Guarded by itself. */
  private final LoopCounts totals = new LoopCounts();

  LoopCore(Engine engine, Mechanisms mechanisms, int window, Crew crew) {
    this.engine = engine;
    this.mechanisms = mechanisms;
    this.window = window;
    this.crew = crew;
  }

  private Equipment newEquipment() {
    Host host = engine.newHost(crew.helpers(), crew.executor());
    Pace pace =
        crew.epochSize() != 0
            ? Pace.fixed(crew.epochSize())
            : crew.helpers() == 0 ? Pace.sequential() : new LoopTuner(host::now);
    return new Equipment(host, pace);
  }

  /** Runs the iterations from {@code from} up to {@code to}, and throws whatever they did. */
  public Progress run(long from, long to, Body body) {
    Progress progress = new Progress(from, to, body);
    ThreadState state = ThreadState.current();
    Section enclosing = state.innermost();
    if (enclosing != null && InnerEpoch.tryRunInside(enclosing.access(), state, progress)) {
      addToTotals(progress.counts);
      return progress;
    }
    state.stopSpeculating(0);
    Equipment taken = idle.getAndSet(null);
    Equipment equipment = taken != null ? taken : newEquipment();
    try {
      // Another thread could neither use a section's handle nor re-enter its lock.
      runStretches(
          progress, equipment.host(), enclosing == null ? equipment.pace() : Pace.sequential());
    } finally {
      idle.set(equipment);
      addToTotals(progress.counts);
    }
    if (progress.failure != null && progress.innerCancellation() == null) {
      Helpers.showCaller(progress.failure);
      Effects.<RuntimeException>rethrow(progress.failure);
    }
    return progress;
  }

  private void runStretches(Progress progress, Host host, Pace pace) {
    while (!progress.isOver() && !Thread.currentThread().isInterrupted()) {
      pace.resume();
      // A helper would wait for the class, and the initializer for the helper.
      Pace allowed = pace.isParallel() && Bystanders.isInitializing() ? Pace.sequential() : pace;
      Chain chain = new Chain(this, progress, host, allowed);
      if (allowed.isParallel()) {
        chain.runInParallel();
      } else {
        new Worker(chain).runAlone();
      }
      allowed.pause();
    }
  }

  public void charge(String location, long lostTime) {
    dependences.charge(location, lostTime);
  }

  public void addToTotals(LoopCounts counts) {
    synchronized (totals) {
      totals.add(counts);
    }
  }

  public LoopStatistics statistics() {
    LoopCounts copy = new LoopCounts();
    synchronized (totals) {
      copy.add(totals);
    }
    return copy;
  }

  public List<Dependence> dependences() {
    return dependences.costliestFirst();
  }
}
