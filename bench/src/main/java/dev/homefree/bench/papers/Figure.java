package dev.homefree.bench.papers;

import java.util.function.Function;

/** One of a paper's figures: its experiments, its charts, and the claims that rest on it. */
public interface Figure {
  /** As the paper numbers it, such as "3.1". */
  String number();

  String title();

  Findings reproduce(Lab lab);

  static Figure of(String number, String title, Function<Lab, Findings> findings) {
    record Simple(String number, String title, Function<Lab, Findings> findings) implements Figure {
      @Override
      public Findings reproduce(Lab lab) {
        return findings.apply(lab);
      }
    }
    return new Simple(number, title, findings);
  }
}
