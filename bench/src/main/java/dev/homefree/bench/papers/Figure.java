package dev.homefree.bench.papers;

/** One of a paper's figures: its experiments, its charts, and the claims that rest on it. */
public interface Figure {
  /** As the paper numbers it, such as "3.1". */
  String number();

  String title();

  Findings reproduce(Lab lab);
}
