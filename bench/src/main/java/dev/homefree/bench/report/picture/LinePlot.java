package dev.homefree.bench.report.picture;

import dev.homefree.bench.report.Figures;

/** Draws a chart's series as curves. */
final class LinePlot {
  private static final int WIDTH = 540;
  private static final double LEFT = 78;
  private static final double RIGHT = WIDTH - 20;
  private static final double HEIGHT = 200;
  private static final int MAX_LABELS = 12;

  private final Chart chart;
  private final Canvas canvas;
  private final Ticks ticks;
  private final double bottom;

  LinePlot(Chart chart) {
    this.chart = chart;
    canvas = new Canvas(chart.title(), WIDTH);
    ticks = Ticks.upTo(chart.series().stream().mapToDouble(Series::max).max().orElse(0));
    bottom = canvas.legend(chart.seriesNames()) + HEIGHT;
  }

  String draw() {
    drawAxes();
    for (int index = 0; index < chart.series().size(); index++) {
      drawCurve(index);
    }
    return canvas.finish("lines", bottom + 48);
  }

  private void drawAxes() {
    for (int tick = 0; tick <= ticks.count(); tick++) {
      double y = y(ticks.value(tick));
      canvas.line(LEFT, y, RIGHT, y, tick == 0 ? Canvas.INK : Canvas.GRID);
      canvas.text(LEFT - 6, y + 4, "end", ticks.label(tick));
    }
    int count = chart.categories().size();
    for (int index = 0; index < count; index += 1 + (count - 1) / MAX_LABELS) {
      canvas.text(x(index), bottom + 17, "middle", chart.categories().get(index));
    }
    canvas.text((LEFT + RIGHT) / 2, bottom + 37, "middle", chart.categoryLabel());
    canvas.upright(22, bottom - HEIGHT / 2, chart.valueLabel());
  }

  private void drawCurve(int index) {
    Series series = chart.series().get(index);
    double before = Double.NaN;
    for (int point = 0; point < series.values().size(); point++) {
      double value = series.values().get(point);
      if (Double.isFinite(value)) {
        if (Double.isFinite(before)) {
          canvas.segment(x(point - 1), y(before), x(point), y(value), index);
        }
        String tip =
            series.name()
                + " at "
                + chart.categories().get(point)
                + ": "
                + Figures.significant(value);
        canvas.dot(x(point), y(value), Canvas.colour(index), tip);
      }
      before = value;
    }
  }

  private double x(int category) {
    return LEFT + (RIGHT - LEFT) * (category + 0.5) / chart.categories().size();
  }

  private double y(double value) {
    return bottom - HEIGHT * ticks.share(value);
  }
}
