package dev.homefree.bench.report.picture;

/** Something to draw. */
public interface Picture {
  /** One line of SVG that needs nothing from a page, and so can be a file of its own. */
  String svg();
}
