package dev.homefree.bench.workload.stamp.bayes;

import dev.homefree.bench.VerificationException;
import java.util.stream.IntStream;

/** Checks a learnt network, and scores it afresh by counting the records one at a time. */
record NetworkVerifier(Records records, Rules rules) {
  private static final double ROUNDING = 1e-3;

  /**
   * The order of changes decides which local optimum is reached. A run may miss this share of what
   * the sequential run gains over a network without edges. Since one edge turned the other way can
   * cost a small network more, it may also miss the best variable's gain and the price of a few
   * edges.
   */
  private static final double ALLOWED_SHORTFALL = 0.25;

  private static final int ALLOWED_EDGES = 4;

  void verify(long[] parents, double claimedScore, long[] sequentialParents) {
    checkShape(parents);
    double score = score(parents);
    if (!(Math.abs(score - claimedScore) <= ROUNDING)) {
      throw new VerificationException(
          "the learner's score is " + claimedScore + ", but its network scores " + score);
    }
    double sequential = score(sequentialParents);
    double gain = sequential - score(new long[parents.length]);
    double allowed =
        ALLOWED_SHORTFALL * gain
            + largestGain(sequentialParents)
            + ALLOWED_EDGES * rules.insertPenalty() * records.edgeCost();
    if (score < sequential - allowed) {
      throw new VerificationException(
          "the network scores "
              + Math.round(score)
              + ", far below the sequential run's "
              + Math.round(sequential));
    }
  }

  double score(long[] parents) {
    return IntStream.range(0, parents.length)
        .mapToDouble(variable -> score(variable, parents[variable]))
        .sum();
  }

  private double score(int variable, long parents) {
    int[][] counts = new int[1 << Long.bitCount(parents)][2];
    for (int record = 0; record < records.count(); record++) {
      counts[records.setting(record, parents)][records.setting(record, 1L << variable)]++;
    }
    double score = -Long.bitCount(parents) * records.edgeCost();
    for (int[] outcomes : counts) {
      for (int count : outcomes) {
        score +=
            count == 0 ? 0 : count * StrictMath.log((double) count / (outcomes[0] + outcomes[1]));
      }
    }
    return score;
  }

  private double largestGain(long[] parents) {
    return IntStream.range(0, parents.length)
        .mapToDouble(variable -> score(variable, parents[variable]) - score(variable, 0))
        .max()
        .orElse(0);
  }

  /** In an acyclic graph every variable can be placed after its parents. */
  private void checkShape(long[] parents) {
    long placed = 0;
    for (int round = 0; round < parents.length; round++) {
      for (int variable = 0; variable < parents.length; variable++) {
        placed |= (parents[variable] & ~placed) == 0 ? 1L << variable : 0;
      }
    }
    for (int variable = 0; variable < parents.length; variable++) {
      if ((placed & (1L << variable)) == 0) {
        throw new VerificationException("variable " + variable + " is on a cycle or below one");
      }
      if (Long.bitCount(parents[variable]) > rules.maxParents()) {
        throw new VerificationException(
            "variable " + variable + " has more than " + rules.maxParents() + " parents");
      }
    }
  }
}
