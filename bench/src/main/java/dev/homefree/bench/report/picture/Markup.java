package dev.homefree.bench.report.picture;

/** Keeps text as text in HTML and SVG. */
final class Markup {
  private Markup() {}

  /** Fit for an element or a quoted attribute. XML forbids control characters, which go blank. */
  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;")
        .replaceAll("\\p{Cntrl}", " ");
  }
}
