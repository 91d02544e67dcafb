package dev.homefree.bench.workload.stamp.bayes;

import java.io.Serializable;

/**
 * Which edges may be learnt.
 *
 * @param insertPenalty at least 1, so that every change raises the score and learning ends
 */
record Rules(int insertPenalty, int maxParents) implements Serializable {}
