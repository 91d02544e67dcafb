package dev.homefree.bench.workload.loops.generated;

import dev.homefree.SpeculativeLoop;
import dev.homefree.TxLongArray;
import dev.homefree.bench.workload.Digest;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.Work;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** {@code table[indices[i]] = f(table[indices[i]])}: an index that repeats is a dependence. */
public sealed class SparseJob implements LoopJob {
  private final Work work;
  private final int[] indices;
  private final long[] table;
  private final TxLongArray trackedTable;

  private SparseJob(int size, int[] indices, Work work) {
    this.work = work;
    this.indices = indices;
    table = new long[size];
    trackedTable = TxLongArray.wrap("table", table);
  }

  static LoopJob withRandomIndices(LoopShape shape, Work work) {
    var random = new SplittableRandom(shape.seed());
    var indices = new int[shape.iterations()];
    Arrays.setAll(indices, i -> random.nextInt(shape.size()));
    return new SparseJob(shape.size(), indices, work);
  }

  /** No index repeats, so the job is {@link Streamable}. It has at most {@code size} iterations. */
  public static LoopJob withDistinctIndices(LoopShape shape, Work work) {
    int[] all = Permutations.shuffled(shape.size(), shape.seed());
    int[] indices = Arrays.copyOf(all, Math.min(all.length, shape.iterations()));
    return new Independent(shape.size(), indices, work);
  }

  @Override
  public void reset() {
    Arrays.fill(table, 0);
  }

  @Override
  public long runPlain(int limit) {
    int end = Math.min(limit, indices.length);
    for (int i = 0; i < end; i++) {
      updatePlain(i);
    }
    return end;
  }

  private void updatePlain(int i) {
    table[indices[i]] = updated(table[indices[i]], i);
  }

  @Override
  public long runOn(SpeculativeLoop loop, int limit) {
    return loop.forRange(
        0,
        Math.min(limit, indices.length),
        (epoch, i) ->
            trackedTable.set(epoch, indices[i], updated(trackedTable.get(epoch, indices[i]), i)));
  }

  private long updated(long value, int iteration) {
    return work.on(Digest.add(value, iteration + 1L));
  }

  @Override
  public Map<String, long[]> memory() {
    return Map.of("table", table);
  }

  @Override
  public Map<String, Object> result() {
    return Map.of("checksum", Digest.checksum(table));
  }

  private static final class Independent extends SparseJob implements Streamable {
    Independent(int size, int[] indices, Work work) {
      super(size, indices, work);
    }

    @Override
    public void runAsStream() {
      IntStream.range(0, super.indices.length).parallel().forEach(super::updatePlain);
    }
  }
}
