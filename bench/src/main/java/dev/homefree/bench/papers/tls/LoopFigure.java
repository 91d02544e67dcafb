package dev.homefree.bench.papers.tls;

import dev.homefree.bench.papers.Figure;
import dev.homefree.bench.papers.Findings;
import dev.homefree.bench.papers.Lab;
import java.util.function.Function;

/** A figure whose findings are one function of the lab. */
public record LoopFigure(String number, String title, Function<Lab, Findings> findings)
    implements Figure {
  @Override
  public Findings reproduce(Lab lab) {
    return findings.apply(lab);
  }
}
