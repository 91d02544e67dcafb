package dev.homefree.bench.cli;

import dev.homefree.bench.report.Row;
import dev.homefree.bench.report.Sheet;
import dev.homefree.bench.run.Harness;
import dev.homefree.bench.run.Measurement;
import dev.homefree.bench.run.Trial;
import java.util.List;
import java.util.function.Consumer;

/** Measures trials in turn, showing progress and naming each one that fails verification. */
record TrialRunner(Console console, Harness harness) {
  /**
   * Passes on each row as it is measured, and returns the exit status.
   *
   * @param forFiles whether rows are wanted even once the reader of a pipe has gone
   */
  int run(List<Trial> trials, Sheet sheet, boolean forFiles, Consumer<Row> rows)
      throws InterruptedException {
    int status = ExitStatus.OK;
    for (int index = 0;
        index < trials.size() && (forFiles || !console.out().checkError());
        index++) {
      Trial trial = trials.get(index);
      Measurement measurement = measure(trial, "[" + (index + 1) + "/" + trials.size() + "] ");
      var row = new Row(trial, measurement, sheet);
      rows.accept(row);
      if (!measurement.verified()) {
        console.complain(row.describe() + " failed verification: " + measurement.failure());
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
