package dev.homefree.bench.papers.hlescm;

import dev.homefree.bench.VerificationException;
import dev.homefree.bench.papers.Experiment;
import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.report.picture.Timeline;
import dev.homefree.bench.run.ConflictedLine;
import dev.homefree.bench.run.SectionCounts;
import dev.homefree.bench.run.SimulatedCrew;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.bench.run.scheme.MachineSetup;
import dev.homefree.bench.run.scheme.Synchronization;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.micro.sets.Mix;
import dev.homefree.bench.workload.micro.sets.SetWorkload;
import dev.homefree.machine.Machine;
import dev.homefree.machine.Scheme;
import dev.homefree.machine.Span;
import java.util.List;

/**
 * The thesis's benchmark. Its runs last three seconds and ours about a millisecond, so we skip the
 * start, which is not typical, and count a window of operations in the steady state.
 *
 * @param traced whether to keep the hottest lines and the start of the timeline
 */
record TreeRun(Synchronization scheme, int threads, int size, int updates, boolean traced)
    implements Experiment<TreeRun.Outcome> {
  static final int SLOTS = 20;

  /** How the operations of some stretch of time ended. */
  record Stretch(long cycles, SectionCounts counts) {
    double throughput() {
      return (double) (counts.speculative() + counts.nonSpeculative()) / Math.max(1, cycles);
    }
  }

  /** The counted window, whole and in slots of equally many operations. */
  record Outcome(
      Stretch whole, List<Stretch> slots, List<ConflictedLine> hotLines, List<Span> timeline) {}

  static TreeRun of(Scheme scheme, LockKind lock, int threads, int size, int updates) {
    return new TreeRun(
        new Synchronization.OnMachine(scheme, lock, Thesis.HARDWARE),
        threads,
        size,
        updates,
        false);
  }

  static TreeRun unlocked(int size, int updates) {
    return new TreeRun(new Synchronization.Unlocked(Thesis.HARDWARE), 1, size, updates, false);
  }

  TreeRun withTracing() {
    return new TreeRun(scheme, threads, size, updates, true);
  }

  @Override
  public Outcome run(Lab lab) {
    var clock = new Clock(true, traced ? Timeline.SPANS_WANTED : 0);
    Guard guard = scheme.newGuard(new MachineSetup(threads, lab.seed(), traced, clock));
    Machine machine = guard.machine().orElseThrow();
    Job job = SetWorkload.RBTREE.problem(new Mix(size, updates, 0, lab.seed())).newJob(guard);
    var window = new Window(guard, lab.length(600, 20), lab.length(100, 2));
    SimulatedCrew.runWhile(machine, job, threads, window::admit);
    try {
      job.verify();
    } catch (VerificationException e) {
      throw new VerificationException(this + " failed verification: " + e.getMessage());
    }
    return new Outcome(
        window.whole(),
        window.slots(),
        traced ? ConflictedLine.hottest(guard.elidedLock().orElseThrow()) : List.of(),
        traced ? machine.timeline() : List.of());
  }
}
