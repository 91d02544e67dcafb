package dev.homefree.bench.jmh;

import java.util.List;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** A load under which the schemes are compared. */
record Cell(int threads, int keys, int updates, int work, int think, boolean busy) {
  /** What {@code bench} runs when it has no options. */
  static final List<Cell> STANDARD =
      List.of(
          new Cell(2, 2048, 0, 0),
          new Cell(2, 2048, 20, 0),
          new Cell(2, 2048, 20, 0, 100, false),
          new Cell(2, 2048, 100, 0),
          new Cell(2, 131_072, 100, 1000),
          new Cell(1, 2048, 20, 0));

  Cell(int threads, int keys, int updates, int work) {
    this(threads, keys, updates, work, 0, false);
  }

  static Cell of(BenchmarkParams run) {
    return new Cell(
        run.getThreads(),
        Integer.parseInt(run.getParam("keys")),
        Integer.parseInt(run.getParam("updates")),
        Integer.parseInt(run.getParam("work")),
        Integer.parseInt(run.getParam("think")),
        Boolean.parseBoolean(run.getParam("busy")));
  }

  Cell inBusyJvm() {
    return new Cell(threads, keys, updates, work, think, true);
  }

  Options options() {
    return new OptionsBuilder()
        .threads(threads)
        .param("keys", String.valueOf(keys))
        .param("updates", String.valueOf(updates))
        .param("work", String.valueOf(work))
        .param("think", String.valueOf(think))
        .param("busy", String.valueOf(busy))
        .build();
  }

  String label() {
    return threads
        + ":"
        + keys
        + ":"
        + updates
        + (work == 0 ? "" : ":" + work)
        + (think == 0 ? "" : "+" + think)
        + (busy ? ":busy" : "");
  }
}
