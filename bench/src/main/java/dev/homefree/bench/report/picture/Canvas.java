package dev.homefree.bench.report.picture;

import dev.homefree.bench.report.Figures;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** The few SVG shapes that the pictures need, under a title. */
final class Canvas {
  static final String INK = "#24292f";
  static final String GRID = "#e1e4e8";
  static final int MARGIN = 14;

  /** A generous average for the 12-pixel font. */
  static final double CHAR_WIDTH = 6.5;

  private static final int LEGEND_ROW = 18;

  /** Okabe and Ito's colours, which the colour-blind can tell apart. */
  private static final List<String> PALETTE =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555");

  private final StringBuilder shapes = new StringBuilder();
  private final String title;
  private final int width;

  Canvas(String title, int width) {
    this.title = title;
    this.width = width;
    add("<text x='%s' y='22' font-size='14' font-weight='bold'>%s</text>", MARGIN, title);
  }

  static String colour(int series) {
    return PALETTE.get(series % PALETTE.size());
  }

  /** {@code anchor} is start, middle or end. */
  void text(double x, double y, String anchor, String text) {
    add("<text x='%s' y='%s' text-anchor='%s'>%s</text>", x, y, anchor, text);
  }

  void upright(double x, double y, String text) {
    add(
        "<text transform='translate(%s %s) rotate(-90)' text-anchor='middle'>%s</text>",
        x, y, text);
  }

  void line(double x1, double y1, double x2, double y2, String colour) {
    add("<path d='M%s %sL%s %s' stroke='%s'/>", x1, y1, x2, y2, colour);
  }

  /** A piece of a curve. Series that share a colour differ in their dashes. */
  void segment(double x1, double y1, double x2, double y2, int series) {
    add(
        "<path d='M%s %sL%s %s' stroke='%s' stroke-width='2' stroke-dasharray='6 %s'/>",
        x1, y1, x2, y2, colour(series), 3 * (series / PALETTE.size()));
  }

  void box(double x, double y, double w, double h, String colour, String tip) {
    add(
        "<rect x='%s' y='%s' width='%s' height='%s' fill='%s'><title>%s</title></rect>",
        x, y, w, h, colour, tip);
  }

  void dot(double x, double y, String colour, String tip) {
    add("<circle cx='%s' cy='%s' r='3' fill='%s'><title>%s</title></circle>", x, y, colour, tip);
  }

  /** A vertical arrow with a dot at its tail. */
  void arrow(double x, double from, double to, String tip) {
    double back = to > from ? -6 : 6;
    line(x, from, x, to, INK);
    add("<path d='M%s %sl-3 %sh6z'/>", x, to, back);
    dot(x, from, INK, tip);
  }

  /**
   * Draws a key to the series under the title, in as many rows as it takes, and returns its end.
   */
  double legend(List<String> names) {
    return legend(names, Canvas::colour);
  }

  double legend(List<String> names, IntFunction<String> colours) {
    double x = MARGIN;
    double y = 44;
    for (int index = 0; index < names.size(); index++) {
      String name = names.get(index);
      double room = 30 + CHAR_WIDTH * name.length();
      if (x > MARGIN && x + room > width) {
        x = MARGIN;
        y += LEGEND_ROW;
      }
      box(x, y - 10, 11, 11, colours.apply(index), name);
      text(x + 15, y, "start", name);
      x += room;
    }
    return y + LEGEND_ROW;
  }

  String finish(String kind, double height) {
    return fill(
            "<svg class='%s' xmlns='http://www.w3.org/2000/svg' width='%s' viewBox='0 0 %s %s' role='img' aria-label='%s'",
            kind, width, width, height, title)
        + fill(" font-family='Helvetica,Arial,sans-serif' font-size='12' fill='%s'>", INK)
        + "<rect width='100%' height='100%' fill='#fff'/>"
        + shapes
        + "</svg>";
  }

  private void add(String template, Object... values) {
    shapes.append(fill(template, values));
  }

  /** Every value is rounded or escaped here, so no shape can forget to. */
  private static String fill(String template, Object... values) {
    return template.formatted(Arrays.stream(values).map(Canvas::print).toArray());
  }

  private static String print(Object value) {
    return value instanceof Double number
        ? Figures.rounded(number, 1).toPlainString()
        : Markup.escape(value.toString());
  }
}
