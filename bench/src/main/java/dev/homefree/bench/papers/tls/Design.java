package dev.homefree.bench.papers.tls;

import dev.homefree.machine.LoopBuilder;
import java.util.function.UnaryOperator;

/** A named choice of mechanisms. Keep each in a constant, so that the lab runs it once. */
public record Design(String name, UnaryOperator<LoopBuilder> settings) {
  /** No speculation: the loop as it stands, on one simulated thread. */
  public static final Design SEQUENTIAL = new Design("sequential", UnaryOperator.identity());

  /** Returns this design with further settings, under another name. */
  public Design with(String newName, UnaryOperator<LoopBuilder> more) {
    return new Design(newName, builder -> more.apply(settings.apply(builder)));
  }
}
