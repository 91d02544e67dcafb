package dev.homefree.internal.machine.clock;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.agrona.collections.IntArrayQueue;

/**
 * Random priorities, as in Burckhardt, Kothari, Musuvathi and Nagarakatte's PCT (ASPLOS 2010). The
 * ready thread of highest priority runs, and at a few random points drops below all the others.
 */
public final class PrioritySchedule extends ExploredSchedule {
  private static final int MAX_DEMOTIONS = 4;

  private final SplittableRandom random;

  /** By core; not a number until drawn. */
  private final double[] priorities = new double[Long.SIZE];

  private final IntArrayQueue demotions = new IntArrayQueue();
  private final IntArrayQueue aborts = new IntArrayQueue();
  private double lowest;

  /**
   * Spreads the demotions and up to {@code maxAborts} aborts over the expected number of points.
   */
  public PrioritySchedule(
      SplittableRandom random, int expectedPoints, int maxAborts, int maxSteps) {
    super(maxSteps);
    this.random = random;
    Arrays.fill(priorities, Double.NaN);
    random
        .ints(1 + random.nextInt(MAX_DEMOTIONS), 0, expectedPoints)
        .sorted()
        .forEach(demotions::addInt);
    random.ints(random.nextInt(maxAborts + 1), 0, expectedPoints).sorted().forEach(aborts::addInt);
  }

  @Override
  Strand choose(int at, Strand usual, List<Strand> ready, boolean preempts) {
    if ((isDue(demotions, at) || hasHadLongTurn()) && lastCore() >= 0) {
      priorities[lastCore()] = --lowest;
    }
    for (Strand strand : ready) {
      if (Double.isNaN(priorities[strand.core])) {
        priorities[strand.core] = random.nextDouble();
      }
    }
    return Collections.max(ready, Comparator.comparingDouble(strand -> priorities[strand.core]));
  }

  @Override
  boolean chooseAbort(int at) {
    return isDue(aborts, at);
  }

  private static boolean isDue(IntArrayQueue points, int at) {
    boolean due = !points.isEmpty() && points.peekInt() <= at;
    if (due) {
      points.pollInt();
    }
    return due;
  }
}
