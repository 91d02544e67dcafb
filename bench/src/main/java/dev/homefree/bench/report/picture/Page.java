package dev.homefree.bench.report.picture;

import dev.homefree.bench.report.Printable;
import java.util.List;

/** One HTML page that has no script and fetches nothing. All text given to it stays text. */
public final class Page {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <link rel="icon" href="data:,">
      <style>
      body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #24292f; background: #fff;
             max-width: 1120px; margin: 2em auto; padding: 0 1em; }
      h2 { margin-top: 1.6em; border-bottom: 1px solid #d0d7de; }
      svg { max-width: 100%; vertical-align: top; margin: 8px 8px 8px 0; }
      .table { overflow-x: auto; }
      table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
      th, td { padding: 4px 10px; text-align: left; border-bottom: 1px solid #e1e4e8; }
      .no { color: #b3261e; font-weight: bold; }
      </style>
      """;

  private final StringBuilder html = new StringBuilder(HEAD);

  public Page(String title) {
    element("title", title);
    element("h1", title);
  }

  public void heading(String text) {
    element("h2", text);
  }

  public void subheading(String text) {
    element("h3", text);
  }

  /** Timelines among them get one time scale. */
  public void pictures(List<? extends Picture> pictures) {
    long cycles =
        pictures.stream()
            .mapToLong(each -> each instanceof Timeline timeline ? timeline.cycles() : 0)
            .max()
            .orElse(0);
    pictures.forEach(
        each -> picture(each instanceof Timeline timeline ? timeline.over(cycles) : each));
  }

  public void paragraph(String text) {
    element("p", text);
  }

  public void picture(Picture picture) {
    html.append(picture.svg()).append('\n');
  }

  /** The rows have the same headings, and there is at least one. */
  public void table(List<? extends Printable> rows) {
    html.append("<div class=\"table\"><table>\n<tr>");
    rows.get(0).cells().keySet().forEach(heading -> element("th", heading));
    for (Printable row : rows) {
      html.append("<tr>");
      for (String cell : row.cells().values()) {
        html.append(cell.equals("NO") ? "<td class=\"no\">" : "<td>")
            .append(Markup.escape(cell))
            .append("</td>");
      }
      html.append('\n');
    }
    html.append("</table></div>\n");
  }

  public String html() {
    return html + "</html>\n";
  }

  private void element(String tag, String text) {
    html.append("<%s>%s</%s>".formatted(tag, Markup.escape(text), tag)).append('\n');
  }
}
