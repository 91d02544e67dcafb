package dev.homefree.bench.report;

import java.io.PrintWriter;

/** The values of {@code --format}. */
public enum Format {
  TABLE,
  CSV,
  JSON;

  public RowWriter newWriter(PrintWriter out) {
    return switch (this) {
      case TABLE -> new TableWriter(out);
      case CSV -> new CsvWriter(out);
      case JSON -> new JsonLinesWriter(out);
    };
  }
}
