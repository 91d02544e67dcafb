package dev.homefree.bench.harness;

import dev.homefree.bench.VerificationException;
import org.jspecify.annotations.Nullable;

/** Runs a trial in this JVM, as warm or as cold as it happens to be. */
public final class LocalHarness implements Harness {

  @Override
  public Measurement measure(Trial trial) throws InterruptedException {
    try (Execution execution = Execution.of(trial)) {
      Timing timing = execution.run();
      return new Measurement(
          timing.operations(),
          timing.nanos(),
          execution.counts(timing),
          execution.result(),
          failureOf(execution),
          trial.report() ? execution.report().orElse(null) : null);
    }
  }

  private static @Nullable String failureOf(Execution execution) {
    try {
      execution.verify();
      return null;
    } catch (VerificationException e) {
      return e.getMessage();
    }
  }
}
