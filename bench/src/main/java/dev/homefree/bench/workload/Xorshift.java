package dev.homefree.bench.workload;

/** Marsaglia's 64-bit xorshift: the workloads' random numbers, and the unit of {@code --work}. */
public final class Xorshift {
  private Xorshift() {}

  /** Returns the next state. Zero leads only to itself. */
  public static long next(long state) {
    state ^= state << 13;
    state ^= state >>> 7;
    return state ^ (state << 17);
  }

  /** Each round needs the one before, so the time is proportional to {@code rounds}. */
  public static long advance(long state, int rounds) {
    for (int round = 0; round < rounds; round++) {
      state = next(state);
    }
    return state;
  }

  /** Maps 32 random bits to {@code [0, bound)} without a division. */
  public static long scale(int bits, int bound) {
    return (Integer.toUnsignedLong(bits) * bound) >>> Integer.SIZE;
  }
}
