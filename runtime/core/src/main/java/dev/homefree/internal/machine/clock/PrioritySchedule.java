package dev.homefree.internal.machine.clock;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;

/**
 * Random priorities, as in Burckhardt, Kothari, Musuvathi and Nagarakatte's PCT (ASPLOS 2010). The
 * ready thread of highest priority runs, and at a few random points drops below all the others.
 */
public final class PrioritySchedule extends ExploredSchedule {
  private static final int MAX_DEMOTIONS = 4;

  private final SplittableRandom random;
  private final Map<Integer, Double> priorities = new HashMap<>();
  private final Queue<Integer> demotions = new PriorityQueue<>();
  private final Queue<Integer> aborts = new PriorityQueue<>();
  private double lowest;

  /**
   * Spreads the demotions and up to {@code maxAborts} aborts over the expected number of points.
   */
  public PrioritySchedule(
      SplittableRandom random, int expectedPoints, int maxAborts, int maxSteps) {
    super(maxSteps);
    this.random = random;
    random.ints(1 + random.nextInt(MAX_DEMOTIONS), 0, expectedPoints).forEach(demotions::add);
    random.ints(random.nextInt(maxAborts + 1), 0, expectedPoints).forEach(aborts::add);
  }

  @Override
  Strand choose(int at, Strand usual, List<Strand> ready, boolean preempts) {
    if (isDue(demotions, at) || hasHadLongTurn()) {
      priorities.put(lastCore(), --lowest);
    }
    ready.forEach(strand -> priorities.computeIfAbsent(strand.core, core -> random.nextDouble()));
    return Collections.max(
        ready, Comparator.comparing(strand -> requireNonNull(priorities.get(strand.core))));
  }

  @Override
  boolean chooseAbort(int at) {
    return isDue(aborts, at);
  }

  private static boolean isDue(Queue<Integer> points, int at) {
    Integer first = points.peek();
    return first != null && first <= at && points.remove(first);
  }
}
