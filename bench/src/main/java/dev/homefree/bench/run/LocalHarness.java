package dev.homefree.bench.run;

import dev.homefree.bench.VerificationException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a trial in this JVM, as warm or as cold as it happens to be. */
public final class LocalHarness implements Harness {

  @Override
  public Measurement measure(Trial trial) throws InterruptedException {
    try (Execution execution = Execution.of(trial)) {
      Timing timing = execution.run();
      return new Measurement(
          timing.operations(),
          timing.elapsed(),
          execution.counts(timing),
          execution.result(),
          failureOf(execution),
          trial.report() ? execution.report().orElse(null) : null,
          trial.report() ? execution.hotLines() : List.of(),
          trial.clock().timelineSpans() > 0
              ? execution.machine().orElseThrow().timeline()
              : List.of(),
          execution.chunkEvents());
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
