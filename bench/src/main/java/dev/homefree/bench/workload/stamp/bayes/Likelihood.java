package dev.homefree.bench.workload.stamp.bayes;

import dev.homefree.bench.run.scheme.Meter;
import java.util.Arrays;

/** One thread's means of scoring a variable's parents: it splits the records by each in turn. */
final class Likelihood {
  /** A load, a mask, a population count and a store. */
  private static final long CYCLES_PER_WORD = 2;

  private final Records records;
  private final Meter meter;

  /** The records that are left at each depth. Only the first, all of them, outlasts a call. */
  private final long[][] subsets;

  private long wordsScanned;

  Likelihood(Records records, Meter meter) {
    this.records = records;
    this.meter = meter;
    subsets = new long[records.variables() + 1][records.column(0).length];
    Arrays.fill(subsets[0], -1);
    subsets[0][subsets[0].length - 1] >>>= Math.floorMod(-records.count(), Long.SIZE);
  }

  /** Returns the log-likelihood of a variable's column, given those of its parents. */
  double of(int variable, long parents) {
    wordsScanned = 0;
    double sum = split(records.column(variable), parents, 0, records.count());
    meter.charge(CYCLES_PER_WORD * wordsScanned);
    return sum;
  }

  private double split(long[] column, long parents, int depth, int size) {
    if (size <= 1) {
      return 0;
    }
    if (parents == 0) {
      int ones = select(depth, column, 0);
      return records.weightedLog(ones)
          + records.weightedLog(size - ones)
          - records.weightedLog(size);
    }
    long[] parent = records.column(Long.numberOfTrailingZeros(parents));
    long rest = parents & (parents - 1);
    double whereSet = split(column, rest, depth + 1, select(depth, parent, 0));
    return whereSet + split(column, rest, depth + 1, select(depth, parent, -1));
  }

  /** Passes on to the next depth the records whose bit differs from {@code flip}; counts them. */
  private int select(int depth, long[] column, long flip) {
    long[] from = subsets[depth];
    long[] into = subsets[depth + 1];
    int size = 0;
    for (int word = 0; word < from.length; word++) {
      into[word] = from[word] & (column[word] ^ flip);
      size += Long.bitCount(into[word]);
    }
    wordsScanned += from.length;
    return size;
  }
}
