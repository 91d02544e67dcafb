package dev.homefree.bench.papers.tlsscalable;

import dev.homefree.bench.Names;
import dev.homefree.bench.papers.tls.Iteration;
import dev.homefree.bench.papers.tls.Loop;

/** The five patterns by which Cintra et al. tell what support a loop needs. */
enum AccessPattern implements Loop {
  /** Neighbouring tasks update words of the same few lines, and now and then the same word. */
  CLUSTERED,
  /** Every task writes the same array, and then reads it. */
  SCRATCH,
  /** Updates anywhere in a large array. */
  SPARSE,
  /** Each task updates whole lines of its own. */
  STRIDED,
  /** Every task writes one word, and then reads it. */
  ONE_WORD;

  private static final int TASK_CYCLES = 4000;
  private static final int UPDATES = 2;
  private static final int CLUSTER_WORDS = 512;
  private static final int SCRATCH_WORDS = 16;
  private static final int SPARSE_WORDS = 1 << 18;

  @Override
  public String label() {
    return Names.of(this);
  }

  @Override
  public int words(int iterations) {
    return switch (this) {
      case CLUSTERED -> CLUSTER_WORDS;
      case SCRATCH -> SCRATCH_WORDS;
      case SPARSE -> SPARSE_WORDS;
      case STRIDED -> iterations * UPDATES * Iteration.LINE_WORDS;
      case ONE_WORD -> 1;
    };
  }

  @Override
  public void run(Iteration task) {
    int cycles = task.around(TASK_CYCLES);
    if (this == SCRATCH || this == ONE_WORD) {
      task.useScratch(words(1), 1, cycles);
      return;
    }
    for (int update = 0; update < UPDATES; update++) {
      task.compute(cycles / UPDATES);
      task.update(
          this == STRIDED
              ? (task.index() * UPDATES + update) * Iteration.LINE_WORDS
              : task.draw(words(1)));
    }
  }
}
