package dev.homefree.internal.base.loop;

import dev.homefree.LoopEvent;
import dev.homefree.LoopStatistics;
import dev.homefree.SquashCause;
import java.util.Arrays;

/** A loop's counters. One that has been handed to a user is never changed again. */
@SuppressWarnings("EnumOrdinal") // The indexes never leave this JVM.
public final class LoopCounts implements LoopStatistics {
  private final long[] squashes = new long[SquashCause.values().length];
  private final long[] events = new long[LoopEvent.values().length];
  public long speculative;
  public long nonSpeculative;
  public long discarded;
  public long epochs;
  long suspensions;

  public LoopCounts() {}

  public void countSquash(SquashCause cause, long iterations) {
    squashes[cause.ordinal()]++;
    discarded += iterations;
  }

  public void count(LoopEvent event, int times) {
    events[event.ordinal()] += times;
  }

  @Override
  public long count(LoopEvent event) {
    return events[event.ordinal()];
  }

  void add(LoopCounts other) {
    Arrays.setAll(events, event -> events[event] + other.events[event]);
    speculative += other.speculative;
    nonSpeculative += other.nonSpeculative;
    discarded += other.discarded;
    epochs += other.epochs;
    suspensions += other.suspensions;
    Arrays.setAll(squashes, cause -> squashes[cause] + other.squashes[cause]);
  }

  @Override
  public long speculative() {
    return speculative;
  }

  @Override
  public long nonSpeculative() {
    return nonSpeculative;
  }

  @Override
  public long discarded() {
    return discarded;
  }

  @Override
  public long epochs() {
    return epochs;
  }

  @Override
  public long squashes() {
    return Arrays.stream(squashes).sum();
  }

  @Override
  public long squashes(SquashCause cause) {
    return squashes[cause.ordinal()];
  }

  @Override
  public long suspensions() {
    return suspensions;
  }

  @Override
  public String toString() {
    return speculative + " speculative, " + nonSpeculative + " not, " + squashes() + " squashes";
  }
}
