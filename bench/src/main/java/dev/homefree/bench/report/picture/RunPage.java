package dev.homefree.bench.report.picture;

import static java.util.Objects.requireNonNull;

import dev.homefree.bench.report.Row;
import dev.homefree.bench.report.SeedSummary;
import dev.homefree.bench.report.Sheet;
import dev.homefree.bench.run.Measurement;
import dev.homefree.bench.run.Trial;
import dev.homefree.bench.run.scheme.Hardware;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The page of {@code run --html}. */
public final class RunPage {
  /** These name a curve. Any other part of a configuration that varies can be the x axis. */
  private static final List<String> NAMING = List.of("scheme", "commit", "lock");

  private final List<Row> allRows;

  /** The first seed's, which aborts and timelines show. */
  private final List<Row> rows;

  private final List<String> varying;

  /** Each configuration's rows, one for each seed. */
  private final Map<Map<String, String>, List<Row>> bySeed;

  private RunPage(List<Row> rows) {
    this.bySeed =
        rows.stream()
            .collect(
                Collectors.groupingBy(Row::configuration, LinkedHashMap::new, Collectors.toList()));
    this.allRows = rows;
    this.rows = bySeed.values().stream().map(seeds -> seeds.get(0)).toList();
    varying =
        rows.get(0).configuration().keySet().stream()
            .filter(axis -> !NAMING.contains(axis) && values(axis).size() > 1)
            .toList();
  }

  /** There is at least one row. */
  public static String of(List<Row> rows) {
    return new RunPage(rows).build();
  }

  private String build() {
    Trial first = rows.get(0).trial();
    boolean simulated = first.clock().simulated();
    var page = new Page("Homefree: " + first.workload());
    Sheet sheet = rows.get(0).sheet();
    String profiles =
        joined(
            rows.stream()
                .flatMap(row -> row.trial().scheme().hardware().stream())
                .map(Hardware::name));
    page.paragraph(
        (simulated ? "Simulated clock" : "Free-running threads")
            + (profiles.isEmpty() ? "" : ", profile " + profiles)
            + ", seed "
            + joined(allRows.stream().map(row -> String.valueOf(row.trial().seed())))
            + ".");
    page.paragraph("Made by: " + sheet.command());
    page.paragraph(
        "Input: "
            + Objects.requireNonNullElse(sheet.input(), "generated from the seed")
            + (sheet.inputSha256() == null ? "" : ", with SHA-256 " + sheet.inputSha256()));
    if (!sheet.keys().isEmpty()) {
      page.paragraph(
          "Settings: "
              + joined(
                  rows.stream()
                      .flatMap(row -> row.trial().settings().entrySet().stream())
                      .map(Object::toString)));
    }
    page.table(SeedSummary.of(allRows, row -> row));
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

  private static String joined(Stream<String> values) {
    return values.distinct().collect(Collectors.joining(", "));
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
          "Each shows the time around its run's first abort, on one scale. Point at a span for its cause.");
    }
    page.pictures(
        recorded.stream()
            .map(
                row ->
                    new Timeline(
                        name(row, varying), row.trial().threads(), row.measurement().timeline()))
            .toList());
  }

  /** Curves over the option that takes the most values, or bars if none varies. */
  private Chart chart(String title, String label, ToDoubleFunction<Measurement> metric) {
    if (varying.isEmpty()) {
      Series bars = Series.of(rows.get(0).trial().workload(), rows, row -> mean(row, metric));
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
          .set(categories.indexOf(row.cells().get(axis)), mean(row, metric));
    }
    List<Series> series =
        curves.entrySet().stream()
            .map(curve -> new Series(curve.getKey(), curve.getValue()))
            .toList();
    return Chart.lines(title, axis.contains(".") ? axis : "--" + axis, categories, label, series);
  }

  private double mean(Row row, ToDoubleFunction<Measurement> metric) {
    return requireNonNull(bySeed.get(row.configuration())).stream()
        .map(Row::measurement)
        .mapToDouble(metric)
        .average()
        .orElseThrow();
  }

  /** Numbers in their order, and then anything else as it was given. */
  private List<String> values(String axis) {
    return rows.stream()
        .flatMap(row -> Stream.ofNullable(row.cells().get(axis)))
        .distinct()
        .sorted(
            Comparator.comparingDouble(
                value ->
                    value.matches("[0-9]+(\\.[0-9]+)?")
                        ? Double.parseDouble(value)
                        : Double.MAX_VALUE))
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
