package dev.homefree.bench.papers.subthreads;

import dev.homefree.bench.papers.tls.Iteration;
import dev.homefree.bench.papers.tls.Loop;
import java.util.stream.IntStream;

/**
 * Threads of the paper's length, with as many dependent loads as its NEW ORDER has. Each thread
 * runs the same code, so it loads each shared word at the same step, in its last third, and stores
 * it some steps later. An iteration is a step.
 *
 * @param longestGap the most steps from a load to its store
 */
record DependentThreads(int longestGap) implements Loop {
  static final int STEPS = 32;
  static final int CYCLES = 50_000;
  private static final int WORDS = 75;

  @Override
  public String label() {
    return "gap " + 100 * longestGap / STEPS + "%";
  }

  @Override
  public int words(int iterations) {
    return WORDS * Iteration.LINE_WORDS;
  }

  @Override
  public void run(Iteration step) {
    int place = step.index() % STEPS;
    IntStream.range(0, WORDS)
        .filter(word -> loadedAt(word) == place)
        .forEach(word -> step.load(word * Iteration.LINE_WORDS));
    step.compute(step.around(CYCLES / STEPS));
    IntStream.range(0, WORDS)
        .filter(word -> Math.min(STEPS - 1, loadedAt(word) + word % longestGap) == place)
        .forEach(word -> step.store(word * Iteration.LINE_WORDS, step.index()));
  }

  private static int loadedAt(int word) {
    return STEPS - STEPS / 3 + word * (STEPS / 3) / WORDS;
  }
}
