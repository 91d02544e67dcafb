package dev.homefree.bench.papers.chunks;

import dev.homefree.bench.papers.Lab;
import dev.homefree.bench.run.scheme.Guard;
import dev.homefree.bench.workload.Job;

/**
 * Chunks of a stated shape. Each core is the home of some inputs, which never change, of outputs,
 * which it writes and others may read, and of scratch lines, which are its alone.
 *
 * @param instructions a chunk's length; those that are not accesses take a cycle each
 * @param inputs the input lines that a chunk reads, spread over its modules
 * @param scratch the scratch lines that it increments
 * @param outputs the output lines that it increments, if it is a writer
 * @param writers the share of chunks that are writers
 * @param minModules the fewest modules that it touches, its own included
 * @param maxModules the most, if there are so many cores
 * @param reachesFarthest whether one of them is always the farthest on a square torus
 */
public record Synthetic(
    int instructions,
    int inputs,
    int scratch,
    int outputs,
    double writers,
    int minModules,
    int maxModules,
    boolean reachesFarthest)
    implements Program {
  /**
   * The length and the 2 to 6 modules are ScalableBulk's; the lines are BulkSC's means, rounded.
   */
  public static final Synthetic SCALABLE_BULK = new Synthetic(2_000, 29, 13, 2, 1, 2, 6, false);

  /** A chunk of one other module that writes its outputs, and no scratch. */
  public static Synthetic of(int instructions, int inputs, int outputs) {
    return new Synthetic(instructions, inputs, 0, outputs, 1, 2, 2, false);
  }

  /** Groups of any size then reach equally far, so that size alone varies. */
  public Synthetic withModules(int count) {
    return new Synthetic(instructions, inputs, scratch, outputs, writers, count, count, true);
  }

  @Override
  public Job newJob(Lab lab, Guard guard, int cores) {
    return new SyntheticJob(this, guard, cores, lab.seed());
  }

  @Override
  public int operations(Lab lab, int cores) {
    return lab.length(Math.max(400, 30 * cores), 2 * cores);
  }
}
