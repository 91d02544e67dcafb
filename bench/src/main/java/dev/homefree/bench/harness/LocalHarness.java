package dev.homefree.bench.harness;

import dev.homefree.ElidedLock;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.scheme.Guard;
import dev.homefree.bench.workload.Job;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs a trial in this JVM, as warm or as cold as it happens to be. */
public final class LocalHarness implements Harness {
  private static final Duration WARM_UP = Duration.ofSeconds(1);

  /** The end of the first round takes branches that undo compiled code; the second redoes it. */
  private static final int MIN_WARM_UP_ROUNDS = 2;

  @Override
  public Measurement measure(Trial trial) throws InterruptedException {
    Guard guard = trial.newGuard();
    Job job = trial.problem().newJob(guard);
    Crew.Timing timing = Crew.run(job, trial.threads(), trial.length());
    Optional<ElidedLock> lock = guard.elidedLock();
    return new Measurement(
        timing.operations(),
        timing.nanos(),
        lock.map(elided -> SectionCounts.of(elided.statistics()))
            .orElseGet(() -> SectionCounts.ofBaseline(timing.operations())),
        job.result(),
        failureOf(job),
        trial.report() ? lock.map(ElidedLock::report).orElse(null) : null);
  }

  /** Runs the same problem on throwaway state, so the timed run starts from the seeded one. */
  void warmUp(Trial trial) throws InterruptedException {
    Length round = Length.of(WARM_UP.dividedBy(MIN_WARM_UP_ROUNDS));
    long deadline = System.nanoTime() + WARM_UP.toNanos();
    for (int rounds = 0;
        rounds < MIN_WARM_UP_ROUNDS || System.nanoTime() - deadline < 0;
        rounds++) {
      Crew.run(trial.problem().newJob(trial.newGuard()), trial.threads(), round);
    }
  }

  private static @Nullable String failureOf(Job job) {
    try {
      job.verify();
      return null;
    } catch (VerificationException e) {
      return e.getMessage();
    }
  }
}
