/**
 * STAMP's learner of Bayesian networks: hill climbing on a shared graph. A set of variables is the
 * bits of a long.
 */
@NullMarked
package dev.homefree.bench.workload.stamp.bayes;

import org.jspecify.annotations.NullMarked;
