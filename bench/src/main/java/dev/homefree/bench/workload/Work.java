package dev.homefree.bench.workload;

import dev.homefree.bench.UsageException;
import dev.homefree.bench.run.scheme.Meter;

/** The computation that {@code --work} adds. Every workload does it through here. */
public record Work(int rounds, Meter meter) {
  /** Three shifts and three exclusive ors, each waiting for the one before. */
  private static final long CYCLES_PER_ROUND = 6;

  public Work(int rounds) {
    this(rounds, Meter.NONE);
  }

  /** Returns {@code rounds}, or refuses it in the name of the option. */
  public static int checkRounds(int rounds) {
    return UsageException.checkRange("--work", rounds, 0, Integer.MAX_VALUE);
  }

  /** Computes on {@code input}. The caller must use the result, or the JIT drops the work. */
  public long on(long input) {
    meter.charge(CYCLES_PER_ROUND * rounds);
    return Xorshift.advance(input, rounds);
  }
}
