package dev.homefree.bench.workload;

/** One thread's hot variables, on cache lines that no other object shares. */
public final class PaddedLongs {
  /** 128 bytes, since processors fetch lines in pairs. */
  private static final int PADDING = 16;

  private final long[] slots;

  public PaddedLongs(int count) {
    slots = new long[PADDING + count + PADDING];
  }

  public long get(int slot) {
    return slots[PADDING + slot];
  }

  public void set(int slot, long value) {
    slots[PADDING + slot] = value;
  }

  public void add(int slot, long amount) {
    slots[PADDING + slot] += amount;
  }
}
