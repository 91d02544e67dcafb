package dev.homefree.bench.harness;

import dev.homefree.ElidedLock;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.scheme.Guard;
import dev.homefree.bench.workload.Job;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs a trial in this JVM, as warm or as cold as it happens to be. */
public final class LocalHarness implements Harness {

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

  private static @Nullable String failureOf(Job job) {
    try {
      job.verify();
      return null;
    } catch (VerificationException e) {
      return e.getMessage();
    }
  }
}
