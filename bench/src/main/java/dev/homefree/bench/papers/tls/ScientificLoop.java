package dev.homefree.bench.papers.tls;

import dev.homefree.bench.Names;
import dev.homefree.machine.Cost;
import dev.homefree.machine.Profile;

/**
 * Stand-ins for the loops of Garzarán et al., five of which Prvulovic et al. use too. A task makes
 * two accesses to each line of the published footprint, and lasts as long as gives the published
 * ratio of commit time to execution time on its machine.
 */
public enum ScientificLoop implements Loop {
  P3M(1.7, 0.003, 0.001, 1),
  TREE(0.9, 0.014, 0.004, 1),
  BDNA(23.7, 0.06, 0.039, 1),
  APSI(20, 0.114, 0.061, 0.6),
  TRACK(2.3, 0.084, 0.02, 0),
  DSMC3D(0.8, 0.062, 0.044, 0),
  EULER(7.3, 0.126, 0.145, 0);

  private static final int LINE = Iteration.LINE_WORDS;
  private static final int TABLE_LINES = 512;
  private static final int READ_TABLE_LINES = 64;
  private static final int WRITES_PER_READ = 4;
  private static final double LOW_IMBALANCE = 0.1;
  private static final int P3M_LONG_TASK_ODDS = 32;
  private static final int P3M_LONG_TASK_FACTOR = 16;

  /** The paper has 0.02 squashes a commit. */
  private static final int EULER_DEPENDENCE_ODDS = 50;

  private final int scratchLines;
  private final int ownLines;
  private final double ratioOnNodes;
  private final double ratioOnChip;

  ScientificLoop(
      double kilobytesWritten, double ratioOnNodes, double ratioOnChip, double scratchShare) {
    int lines = (int) Math.round(kilobytesWritten * 1024 / Long.BYTES / LINE);
    this.scratchLines = (int) (lines * scratchShare);
    this.ownLines = lines - scratchLines;
    this.ratioOnNodes = ratioOnNodes;
    this.ratioOnChip = ratioOnChip;
  }

  @Override
  public String label() {
    return Names.of(this);
  }

  /** The scratch array or a read-only table, then each task's lines. */
  @Override
  public int words(int iterations) {
    return firstWordOf(iterations);
  }

  /** How long a task takes if its commit is to be the published share of that. */
  public double publishedCycles(Profile profile) {
    double commit = (scratchLines + ownLines) * profile.cycles(Cost.WRITE_BACK);
    return commit / (profile.coresPerNode() == 1 ? ratioOnNodes : ratioOnChip);
  }

  @Override
  public void run(Iteration task) {
    if (this == EULER && task.index() > 0 && task.draw(EULER_DEPENDENCE_ODDS) == 0) {
      task.load(firstWordOf(task.index() - 1));
    }
    int reads = scratchLines == 0 ? ownLines / WRITES_PER_READ : 0;
    for (int read = 0; read < reads; read++) {
      task.load(task.draw(READ_TABLE_LINES) * LINE);
    }
    task.useScratch(scratchLines, LINE, computation(task, reads + 2 * (scratchLines + ownLines)));
    for (int line = 0; line < ownLines; line++) {
      task.store(firstWordOf(task.index()) + line * LINE, task.digest() + line);
      task.store(firstWordOf(task.index()) + line * LINE + 1, task.digest());
    }
  }

  private int firstWordOf(int task) {
    return (TABLE_LINES + task * ownLines) * LINE;
  }

  private long computation(Iteration task, int accesses) {
    Profile profile = task.profile();
    double mean =
        publishedCycles(profile)
            - accesses * (profile.cycles(Cost.HIT) + profile.cycles(Cost.INSTRUCTIONS));
    // The paper calls P3m's imbalance high, these two loops' medium, and the others' low.
    if (this == TREE || this == TRACK) {
      return task.around((int) mean);
    }
    if (this != P3M) {
      return Math.round(
          mean * (1 - LOW_IMBALANCE) + task.draw((int) (2 * LOW_IMBALANCE * mean) + 1));
    }
    double usual = mean * P3M_LONG_TASK_ODDS / (P3M_LONG_TASK_ODDS - 1 + P3M_LONG_TASK_FACTOR);
    return (long) task.around((int) usual)
        * (task.draw(P3M_LONG_TASK_ODDS) == 0 ? P3M_LONG_TASK_FACTOR : 1);
  }
}
