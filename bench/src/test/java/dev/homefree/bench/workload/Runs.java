package dev.homefree.bench.workload;

import static org.assertj.core.api.Assertions.assertThat;

import dev.homefree.bench.run.Length;
import dev.homefree.bench.run.LocalHarness;
import dev.homefree.bench.run.Measurement;
import dev.homefree.bench.run.Trial;
import dev.homefree.bench.run.scheme.Clock;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.run.scheme.Hardware;
import dev.homefree.bench.run.scheme.LockKind;
import dev.homefree.bench.run.scheme.Synchronization;

/** Runs finite problems for tests. */
public final class Runs {
  private Runs() {}

  /** Runs on three threads, and requires the answer to verify. */
  public static Measurement answered(LockProblem problem, String schemeName, Clock clock)
      throws InterruptedException {
    var scheme = Synchronization.parse(schemeName, LockKind.TTAS, Hardware.HASWELL);
    Measurement measured =
        new LocalHarness()
            .measure(new Trial("test", problem, scheme, 3, Length.UNLIMITED, 1, false, clock));
    assertThat(measured.failure()).isNull();
    return measured;
  }

  /** Also requires each operation to have been exactly one section. */
  public static Measurement verified(LockProblem problem, String schemeName, Clock clock)
      throws InterruptedException {
    Measurement measured = answered(problem, schemeName, clock);
    assertThat(measured.sections().speculative() + measured.sections().nonSpeculative())
        .isEqualTo(measured.operations());
    return measured;
  }

  public static Job sequentially(LockProblem problem) {
    Job job = problem.newJob(new Guard.Sequential());
    finish(job);
    return job;
  }

  public static void finish(Job job) {
    do {
      Worker worker = job.newWorker(0);
      while (worker.step()) {
        // Each step is a section.
      }
    } while (job.nextPhase());
  }
}
