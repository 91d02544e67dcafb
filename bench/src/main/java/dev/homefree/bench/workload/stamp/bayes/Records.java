package dev.homefree.bench.workload.stamp.bayes;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Observations of binary variables, as one column of bits for each variable. */
final class Records {
  private final int count;
  private final long[][] columns;

  /** n ln n for every count n. */
  private final double[] weightedLogs;

  Records(int count, long[][] columns) {
    this.count = count;
    this.columns = columns;
    weightedLogs = new double[count + 1];
    Arrays.setAll(weightedLogs, n -> n == 0 ? 0 : n * StrictMath.log(n));
  }

  /** Samples a random network, in which each setting of a variable's parents has random odds. */
  static Records generate(int variables, int count, int maxParents, int parentPercent, long seed) {
    var random = new SplittableRandom(seed);
    var records = new Records(count, new long[variables][(count + Long.SIZE - 1) / Long.SIZE]);
    int[] order = random.ints(0, variables).distinct().limit(variables).toArray();
    for (int place = 0; place < variables; place++) {
      long parents = 0;
      for (int draw = 0; place > 0 && draw < maxParents; draw++) {
        if (random.nextInt(100) < parentPercent) {
          parents |= 1L << order[random.nextInt(place)];
        }
      }
      double[] chances = random.doubles(1L << Long.bitCount(parents)).toArray();
      for (int record = 0; record < count; record++) {
        if (random.nextDouble() < chances[records.setting(record, parents)]) {
          records.columns[order[place]][record / Long.SIZE] |= 1L << record;
        }
      }
    }
    return records;
  }

  int count() {
    return count;
  }

  int variables() {
    return columns.length;
  }

  long[] column(int variable) {
    return columns[variable];
  }

  double weightedLog(int n) {
    return weightedLogs[n];
  }

  /** What each edge takes from a network's score. */
  double edgeCost() {
    return StrictMath.log(count) / 2;
  }

  /** Returns the values of some variables in one record, as the bits of a number. */
  int setting(int record, long variables) {
    int setting = 0;
    for (long rest = variables; rest != 0; rest &= rest - 1) {
      long word = columns[Long.numberOfTrailingZeros(rest)][record / Long.SIZE];
      setting = 2 * setting + (int) ((word >>> record) & 1);
    }
    return setting;
  }
}
