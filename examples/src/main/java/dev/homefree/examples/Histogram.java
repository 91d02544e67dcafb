package dev.homefree.examples;

import dev.homefree.Tx;
import dev.homefree.TxLongArray;
import dev.homefree.experiment.LoopWorkload;
import dev.homefree.experiment.Options;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;

/** A loop of your own for {@code homefree run}: counts samples into {@code --size} bins. */
public final class Histogram implements LoopWorkload {
  private int[] samples = {};
  private long[] counts = {};
  private TxLongArray tracked = TxLongArray.wrap(counts);

  @Override
  public int setUp(Options options) {
    counts = new long[options.size(4096)];
    tracked = TxLongArray.wrap("counts", counts);
    samples = new SplittableRandom(options.seed()).ints(2000, 0, counts.length).toArray();
    return samples.length;
  }

  @Override
  public void iterate(Tx tx, int index, LongConsumer compute) {
    compute.accept(1000);
    tracked.set(tx, samples[index], tracked.get(tx, samples[index]) + 1);
  }

  @Override
  public long[] state() {
    return counts;
  }
}
