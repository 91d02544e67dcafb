package dev.homefree.bench.report.picture;

import dev.homefree.bench.report.Figures;
import java.util.stream.IntStream;

/** Draws a chart's series as stacked bars, lying down so that their names have room. */
final class BarPlot {
  private static final int BARS_WIDTH = 160;
  private static final int MIN_WIDTH = 540;
  private static final double ROW = 22;
  private static final int MAX_NAME_CHARS = 60;

  private final Chart chart;
  private final Canvas canvas;
  private final Ticks ticks;
  private final double left;
  private final double right;
  private final double top;

  BarPlot(Chart chart) {
    this.chart = chart;
    int longest =
        chart.categories().stream().mapToInt(name -> shortened(name).length()).max().orElse(0);
    left = 40 + Canvas.CHAR_WIDTH * longest;
    int width = Math.max(MIN_WIDTH, (int) left + BARS_WIDTH + 60);
    right = width - 60;
    canvas = new Canvas(chart.title(), width);
    ticks =
        Ticks.upTo(
            IntStream.range(0, chart.categories().size()).mapToDouble(this::total).max().orElse(0));
    top = canvas.legend(chart.seriesNames());
  }

  String draw() {
    double bottom = top + ROW * chart.categories().size();
    for (int tick = 0; tick <= ticks.count(); tick++) {
      double x = x(ticks.value(tick));
      canvas.line(x, top, x, bottom, tick == 0 ? Canvas.INK : Canvas.GRID);
      canvas.text(x, bottom + 17, "middle", ticks.label(tick));
    }
    canvas.text((left + right) / 2, bottom + 37, "middle", chart.valueLabel());
    canvas.upright(22, (top + bottom) / 2, chart.categoryLabel());
    for (int row = 0; row < chart.categories().size(); row++) {
      drawBar(row);
    }
    return canvas.finish("bars", bottom + 48);
  }

  private void drawBar(int row) {
    double y = top + ROW * row;
    String name = chart.categories().get(row);
    canvas.text(left - 6, y + 15, "end", shortened(name));
    double sum = 0;
    for (int index = 0; index < chart.series().size(); index++) {
      Series series = chart.series().get(index);
      double value = series.values().get(row);
      if (value > 0) {
        String tip = name + ", " + series.name() + ": " + Figures.significant(value);
        canvas.box(x(sum), y + 3, x(value) - left, ROW - 6, Canvas.colour(index), tip);
        sum += value;
      }
    }
    canvas.text(x(sum) + 5, y + 15, "start", Figures.significant(sum));
  }

  private double total(int row) {
    return chart.series().stream()
        .mapToDouble(series -> series.values().get(row))
        .filter(Double::isFinite)
        .sum();
  }

  private double x(double value) {
    return left + (right - left) * ticks.share(value);
  }

  private static String shortened(String name) {
    if (name.codePointCount(0, name.length()) <= MAX_NAME_CHARS) {
      return name;
    }
    return name.substring(0, name.offsetByCodePoints(0, MAX_NAME_CHARS - 3)) + "...";
  }
}
