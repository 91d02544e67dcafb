package dev.homefree.internal.fast.plain;

import dev.homefree.SquashCause;
import dev.homefree.internal.base.loop.Driver;
import dev.homefree.internal.base.loop.LoopCounts;
import dev.homefree.internal.base.loop.Race;
import java.util.function.IntConsumer;

/**
 * One call of a loop with a plain body: how far it has come, and how long its iterations take. The
 * caller's.
 */
final class PlainRun {
  private static final double SMOOTHING = 0.125;

  final IntConsumer body;
  final int end;
  final PlainLoop.Equipment equipment;
  final LoopCounts counts = new LoopCounts();

  private final PlainLoop loop;
  private final Driver driver;
  private final Driver.Cursor cursor = new Driver.Cursor();
  private final int from;
  private double iterationNanos;
  private long lapTime;
  private int lapIndex;

  PlainRun(PlainLoop loop, PlainLoop.Equipment equipment, IntConsumer body, int from, int end) {
    this.loop = loop;
    this.equipment = equipment;
    this.body = body;
    this.driver = Driver.of(body);
    this.from = from;
    this.end = end;
    cursor.next = from;
  }

  int next() {
    return cursor.next;
  }

  boolean isOver() {
    return cursor.next >= end;
  }

  double iterationNanos() {
    return iterationNanos > 0 ? iterationNanos : equipment.race().sequentialCost();
  }

  void runAll() {
    driver.plain(body, cursor, end);
  }

  /** Cuts the run into sequential and parallel stretches. */
  void runRacing(int window) {
    Race race = equipment.race();
    race.beginCall();
    lapIndex = cursor.next;
    lapTime = System.nanoTime();
    while (!isOver()) {
      if (equipment.dealer().isFixed() || race.isParallel()) {
        new Runahead(this, window).run();
      } else {
        driver.plain(body, cursor, (int) Math.min(end, (long) cursor.next + race.batch()));
        iterationNanos = 0;
        lap();
      }
    }
  }

  /** Tells the race of the iterations since the last lap. */
  void lap() {
    long now = System.nanoTime();
    equipment.race().add(now - lapTime, (long) cursor.next - lapIndex);
    lapTime = now;
    lapIndex = cursor.next;
  }

  /** Runs the body's own code up to that iteration. */
  void runTimed(int to) {
    long iterations = (long) to - cursor.next;
    if (iterations > 0) {
      long start = System.nanoTime();
      driver.plain(body, cursor, to);
      double each = (double) (System.nanoTime() - start) / iterations;
      iterationNanos =
          iterationNanos == 0 ? each : iterationNanos + SMOOTHING * (each - iterationNanos);
    }
  }

  /** Passes iterations that have been committed from a log, and returns their number. */
  int skipTo(int next) {
    int committed = next - cursor.next;
    counts.speculative += committed;
    cursor.next = next;
    return committed;
  }

  /** Runs an iteration whose log was of no use. */
  void rerun(boolean stale, String obstacle) {
    if (stale) {
      counts.countSquash(SquashCause.DEPENDENCE, 1);
      loop.core.charge(obstacle, Math.max(1, (long) iterationNanos()));
    } else {
      counts.discarded++;
      loop.noteWait(obstacle);
    }
    driver.plain(body, cursor, cursor.next + 1);
  }

  /** Returns the counts, once the run has returned or thrown. */
  LoopCounts finish() {
    counts.nonSpeculative = (long) cursor.next - from - counts.speculative;
    return counts;
  }
}
