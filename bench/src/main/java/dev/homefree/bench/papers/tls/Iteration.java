package dev.homefree.bench.papers.tls;

import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import dev.homefree.machine.Profile;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;

/**
 * One attempt at an iteration. All that it loads goes into a digest that it stores in a line of its
 * own, so a stale load shows in the loop's result.
 */
public final class Iteration {
  public static final int LINE_WORDS = 8;

  private final Tx tx;
  private final TxLongArray data;
  private final int index;
  private final SplittableRandom random;
  private final Profile profile;
  private final LongConsumer clock;
  private long digest;

  Iteration(Tx tx, TxLongArray data, int index, long seed, Profile profile, LongConsumer clock) {
    this.profile = profile;
    this.tx = tx;
    this.data = data;
    this.index = index;
    this.random = new SplittableRandom(new SplittableRandom(seed).nextLong() + index);
    this.clock = clock;
    this.digest = index + 1L;
  }

  public int index() {
    return index;
  }

  public Profile profile() {
    return profile;
  }

  /** Draws a number below {@code bound}. Every attempt draws the same ones. */
  public int draw(int bound) {
    return random.nextInt(bound);
  }

  public long load(int word) {
    long value = data.get(tx, word);
    digest = 31 * digest + value;
    return value;
  }

  public void store(int word, long value) {
    data.set(tx, word, value);
  }

  /** Loads a word and stores what no predictor can guess, and what depends on the order. */
  public void update(int word) {
    store(word, 31 * load(word) + random.nextLong());
  }

  /** Writes so many words from the first, {@code stride} apart, computes, and reads them back. */
  public void useScratch(int words, int stride, long cycles) {
    for (int word = 0; word < words; word++) {
      store(word * stride, digest + word);
    }
    compute(cycles);
    for (int word = 0; word < words; word++) {
      load(word * stride);
    }
  }

  public void compute(long cycles) {
    clock.accept(cycles);
  }

  /** Draws a length from half to one and a half times {@code mean}. */
  public int around(int mean) {
    return mean / 2 + draw(mean + 1);
  }

  long digest() {
    return digest;
  }
}
