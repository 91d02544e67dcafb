package dev.homefree.bench.workload;

import dev.homefree.bench.UsageException;

/** The computation that {@code --work} adds. Every workload does it through here. */
public record Work(int rounds) {
  /** Returns {@code rounds}, or refuses it in the name of the option. */
  public static int checkRounds(int rounds) {
    return UsageException.checkRange("--work", rounds, 0, Integer.MAX_VALUE);
  }

  /** Computes on {@code input}. The caller must use the result, or the JIT drops the work. */
  public long on(long input) {
    return Xorshift.advance(input, rounds);
  }
}
