package dev.homefree.internal.machine.cache;

import dev.homefree.internal.base.memory.Padding;
import java.util.SplittableRandom;

/** An event with a fixed probability per trial. It draws the gap to the next, not each trial. */
final class Chance extends Padding {
  private final double probability;
  private final SplittableRandom random;
  private long trialsLeft;

  Chance(double probability, SplittableRandom random) {
    this.probability = probability;
    this.random = random;
    this.trialsLeft = drawGap();
  }

  boolean strikes() {
    return strikesIn(1);
  }

  /** Makes a trial unless it would strike, and returns whether it did make it. */
  boolean triesInVain() {
    if (trialsLeft <= 1) {
      return false;
    }
    trialsLeft--;
    return true;
  }

  boolean strikesIn(long trials) {
    trialsLeft -= trials;
    if (trialsLeft > 0) {
      return false;
    }
    trialsLeft = drawGap();
    return true;
  }

  /** Geometric. StrictMath, so that a seed means the same on every JVM. */
  private long drawGap() {
    if (probability == 0) {
      return Long.MAX_VALUE;
    }
    double gap = StrictMath.log(1 - random.nextDouble()) / StrictMath.log1p(-probability);
    return (long) (gap + 1);
  }
}
