package dev.homefree.bench.report.picture;

import dev.homefree.bench.report.Row;
import dev.homefree.bench.run.Measurement;
import dev.homefree.bench.run.Trial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** The page of {@code run --html}. */
public final class RunPage {
  /** The options that can take a list of numbers, in the order of preference for the x axis. */
  private static final List<String> AXES = List.of("threads", "size", "updates");

  private final List<Row> rows;
  private final List<String> varying;

  private RunPage(List<Row> rows) {
    this.rows = rows;
    varying = AXES.stream().filter(axis -> values(axis).size() > 1).toList();
  }

  /** There is at least one row. */
  public static String of(List<Row> rows) {
    return new RunPage(rows).build();
  }

  private String build() {
    Trial first = rows.get(0).trial();
    boolean simulated = first.clock().simulated();
    var page = new Page("Homefree: " + first.workload());
    String profile =
        rows.stream()
            .flatMap(row -> row.trial().scheme().hardware().stream())
            .findFirst()
            .map(kind -> ", profile " + kind.name())
            .orElse("");
    page.paragraph(
        (simulated ? "Simulated clock" : "Free-running threads")
            + profile
            + ", seed "
            + first.seed()
            + ".");
    page.table(rows);

    page.heading("Speed and speculation");
    page.picture(
        simulated
            ? chart(
                "Throughput",
                "Operations per 1,000 cycles",
                run -> 1000 / Math.max(1, run.cyclesPerOperation()))
            : chart("Throughput", "Operations per second", Measurement::opsPerSecond));
    page.picture(
        chart(
            "Serialization",
            "Non-speculative fraction",
            run -> run.sections().nonSpeculativeFraction()));
    page.picture(
        chart("Wasted work", "Attempts per operation", run -> run.sections().attemptsPerSection()));
    addAborts(page);
    addTimelines(page);
    return page.html();
  }

  private void addAborts(Page page) {
    page.heading("Aborts");
    page.picture(
        AbortCharts.byCause(
            names(), rows.stream().map(row -> row.measurement().sections()).toList()));
    for (Row row : rows) {
      if (!row.measurement().hotLines().isEmpty()) {
        page.picture(AbortCharts.hottestLines(name(row, varying), row.measurement().hotLines()));
      }
    }
  }

  private void addTimelines(Page page) {
    List<Row> recorded =
        rows.stream().filter(row -> !row.measurement().timeline().isEmpty()).toList();
    if (!recorded.isEmpty()) {
      page.heading("Timelines");
      page.paragraph(
          "Each shows the time around its run's first abort. Point at a span for its cause.");
    }
    for (Row row : recorded) {
      page.picture(
          new Timeline(name(row, varying), row.trial().threads(), row.measurement().timeline()));
    }
  }

  /** Curves over the option that takes the most values, or bars if none varies. */
  private Chart chart(String title, String label, ToDoubleFunction<Measurement> metric) {
    if (varying.isEmpty()) {
      Series bars =
          Series.of(
              rows.get(0).trial().workload(), rows, row -> metric.applyAsDouble(row.measurement()));
      return Chart.bars(title, "Run", names(), label, List.of(bars));
    }
    String axis =
        varying.stream().max(Comparator.comparingInt(name -> values(name).size())).orElseThrow();
    List<String> others = varying.stream().filter(name -> !name.equals(axis)).toList();
    List<String> categories = values(axis);
    var curves = new LinkedHashMap<String, List<Double>>();
    for (Row row : rows) {
      curves
          .computeIfAbsent(
              name(row, others),
              name -> new ArrayList<>(Collections.nCopies(categories.size(), Double.NaN)))
          .set(categories.indexOf(row.cells().get(axis)), metric.applyAsDouble(row.measurement()));
    }
    List<Series> series =
        curves.entrySet().stream()
            .map(curve -> new Series(curve.getKey(), curve.getValue()))
            .toList();
    return Chart.lines(title, "--" + axis, categories, label, series);
  }

  private List<String> values(String axis) {
    return rows.stream()
        .flatMap(row -> Stream.ofNullable(row.cells().get(axis)))
        .distinct()
        .sorted(Comparator.comparingInt(Integer::parseInt))
        .toList();
  }

  private List<String> names() {
    return rows.stream().map(row -> name(row, varying)).toList();
  }

  private static String name(Row row, List<String> options) {
    var name = new StringBuilder(row.trial().scheme().schemeName());
    if (row.lockLabel() != null) {
      name.append('/').append(row.lockLabel());
    }
    options.forEach(
        option -> name.append(' ').append(option).append('=').append(row.cells().get(option)));
    return name.toString();
  }
}
