package dev.homefree.bench.report.picture;

import dev.homefree.bench.run.ConflictedLine;
import dev.homefree.bench.run.SectionCounts;
import java.util.ArrayList;
import java.util.List;

/** Why sections aborted, and where. */
public final class AbortCharts {
  private AbortCharts() {}

  /** A bar for each named run, split by the causes that occurred. */
  public static Chart byCause(List<String> names, List<SectionCounts> runs) {
    var series = new ArrayList<Series>();
    for (String cause : runs.get(0).aborts().keySet()) {
      series.add(
          Series.of(cause, runs, run -> run.perSection(run.aborts().getOrDefault(cause, 0L))));
    }
    series.removeIf(cause -> cause.max() == 0);
    return Chart.bars("Aborts by cause", "Run", names, "Aborts per operation", series);
  }

  public static Chart hottestLines(String run, List<ConflictedLine> lines) {
    return Chart.bars(
        "Hottest lines: " + run,
        "Line",
        lines.stream().map(ConflictedLine::name).toList(),
        "Conflicts",
        List.of(
            Series.of("true sharing", lines, line -> (double) line.trueSharing()),
            Series.of("false sharing", lines, line -> (double) line.falseSharing()),
            Series.of("aliasing", lines, line -> (double) line.aliasing())));
  }
}
