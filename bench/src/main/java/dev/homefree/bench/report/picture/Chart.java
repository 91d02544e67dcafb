package dev.homefree.bench.report.picture;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Series over evenly spaced categories, as curves or as stacked bars. */
public record Chart(
    Style style,
    String title,
    String categoryLabel,
    List<String> categories,
    String valueLabel,
    List<Series> series)
    implements Picture {

  /** How the series are drawn. */
  public enum Style {
    LINES,
    BARS
  }

  public static Chart lines(
      String title,
      String categoryLabel,
      List<String> categories,
      String valueLabel,
      List<Series> series) {
    return new Chart(Style.LINES, title, categoryLabel, categories, valueLabel, series);
  }

  public static Chart bars(
      String title,
      String categoryLabel,
      List<String> categories,
      String valueLabel,
      List<Series> series) {
    return new Chart(Style.BARS, title, categoryLabel, categories, valueLabel, series);
  }

  @Override
  public String svg() {
    return style == Style.LINES ? new LinePlot(this).draw() : new BarPlot(this).draw();
  }

  List<String> seriesNames() {
    return series.stream().map(Series::name).toList();
  }

  /** Adds a paper's single figure, as a level line. */
  public Chart beside(String name, double published) {
    Series level =
        new Series("published " + name, Collections.nCopies(categories.size(), published));
    return new Chart(
        Style.LINES,
        title,
        categoryLabel,
        categories,
        valueLabel,
        Stream.concat(series.stream(), Stream.of(level)).toList());
  }
}
