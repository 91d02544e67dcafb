package dev.homefree.bench.cli;

import dev.homefree.bench.report.Row;
import dev.homefree.bench.run.Harness;
import dev.homefree.bench.run.Measurement;
import dev.homefree.bench.run.Trial;
import java.util.List;
import java.util.function.Consumer;

/** Measures trials in turn, showing progress and naming each one that fails verification. */
record TrialRunner(Console console, Harness harness) {
  /** Passes on each row as it is measured, and returns the exit status. */
  int run(List<Trial> trials, Consumer<Row> rows) throws InterruptedException {
    int status = ExitStatus.OK;
    boolean anyChunks = trials.stream().anyMatch(trial -> trial.scheme().commit().isPresent());
    // Once the reader of a pipe has gone, further rows would be measured for nobody.
    for (int index = 0; index < trials.size() && !console.out().checkError(); index++) {
      Trial trial = trials.get(index);
      Measurement measurement = measure(trial, "[" + (index + 1) + "/" + trials.size() + "] ");
      rows.accept(new Row(trial, measurement, anyChunks));
      if (!measurement.verified()) {
        console.complain(trial.describe() + " failed verification: " + measurement.failure());
        status = ExitStatus.VERIFICATION_FAILED;
      }
    }
    return status;
  }

  private Measurement measure(Trial trial, String position) throws InterruptedException {
    Progress progress = Progress.show(console, position + trial.describe());
    try {
      return harness.measure(trial);
    } finally {
      progress.erase();
    }
  }
}
