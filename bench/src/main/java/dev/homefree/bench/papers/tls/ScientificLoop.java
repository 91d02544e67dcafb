package dev.homefree.bench.papers.tls;

import dev.homefree.bench.Names;
import dev.homefree.machine.Cost;
import dev.homefree.machine.Profile;

/**
 * Stand-ins for the loops of Garzarán et al., five of which Prvulovic et al. use too. A task writes
 * an eighth of the published footprint, and computes for as long as gives the published ratio of
 * commit time to execution time.
 */
public enum ScientificLoop implements Loop {
  P3M(1.7, 0.003, 1),
  TREE(0.9, 0.014, 1),
  BDNA(23.7, 0.06, 1),
  APSI(20, 0.114, 0.6),
  TRACK(2.3, 0.084, 0),
  DSMC3D(0.8, 0.062, 0),
  EULER(7.3, 0.126, 0);

  private static final int SHRINK = 8;

  /** The papers' 4-way, 512 KB L2, shrunk like the footprints. */
  public static final Profile PROFILE = Profile.builder("tls").sets(2048 / SHRINK).ways(4).build();

  private static final int TABLE_WORDS = 512;
  private static final int P3M_LONG_TASK_ODDS = 32;
  private static final int P3M_LONG_TASK_FACTOR = 16;

  /** The paper has 0.02 squashes a commit. */
  private static final int EULER_DEPENDENCE_ODDS = 50;

  private final int scratchWords;
  private final int ownWords;
  private final double commitRatio;

  ScientificLoop(double kilobytesWritten, double commitRatio, double scratchShare) {
    int words = (int) (kilobytesWritten * 1024 / Long.BYTES / SHRINK);
    this.scratchWords = (int) (words * scratchShare);
    this.ownWords = words - scratchWords;
    this.commitRatio = commitRatio;
  }

  @Override
  public String label() {
    return Names.of(this);
  }

  /** The scratch array or a read-only table, then each task's words. Neighbours share a line. */
  @Override
  public int words(int iterations) {
    return firstWordOf(iterations);
  }

  @Override
  public void run(Iteration task) {
    if (this == EULER && task.index() > 0 && task.draw(EULER_DEPENDENCE_ODDS) == 0) {
      task.load(firstWordOf(task.index() - 1));
    }
    if (scratchWords == 0) {
      for (int read = 0; read < ownWords; read++) {
        task.load(task.draw(TABLE_WORDS));
      }
    }
    task.useScratch(scratchWords, cycles(task));
    for (int word = 0; word < ownWords; word++) {
      task.store(firstWordOf(task.index()) + word, task.digest() + word);
    }
  }

  private int firstWordOf(int task) {
    return TABLE_WORDS + task * ownWords;
  }

  private int cycles(Iteration task) {
    int commit = (scratchWords + ownWords) * PROFILE.cycles(Cost.REFILL);
    boolean isLong = this == P3M && task.draw(P3M_LONG_TASK_ODDS) == 0;
    return task.around((int) (commit / commitRatio)) * (isLong ? P3M_LONG_TASK_FACTOR : 1);
  }
}
