package dev.homefree.bench.report;

/** Prints the rows of one run, which all have the same workload. */
public interface RowWriter {
  void write(Printable row);

  /** Prints whatever had to wait for the last row. */
  default void finish() {}
}
