package dev.homefree.bench.workload.loops.generated;

import dev.homefree.SpeculativeLoop;
import dev.homefree.TxLongArray;
import dev.homefree.bench.workload.Digest;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.Work;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Every iteration fills one shared array, then reads it backwards into its own output. All
 * iterations write the same words, yet no value flows from one to another.
 */
final class ScratchJob implements LoopJob, Streamable {
  private final Work work;
  private final long seed;
  private final long[] scratch;
  private final long[] outputs;
  private final TxLongArray trackedScratch;
  private final TxLongArray trackedOutputs;

  ScratchJob(LoopShape shape, Work work) {
    this.work = work;
    seed = shape.seed();
    scratch = new long[shape.size()];
    outputs = new long[shape.iterations()];
    trackedScratch = TxLongArray.wrap("scratch", scratch);
    trackedOutputs = TxLongArray.wrap("outputs", outputs);
  }

  @Override
  public void reset() {
    Arrays.fill(scratch, 0);
    Arrays.fill(outputs, 0);
  }

  @Override
  public long runPlain(int limit) {
    int end = Math.min(limit, outputs.length);
    for (int i = 0; i < end; i++) {
      iteratePlain(i, scratch);
    }
    return end;
  }

  /** Legal because the array is made private by hand. Only the last iteration's must remain. */
  @Override
  public void runAsStream() {
    int last = outputs.length - 1;
    IntStream.rangeClosed(0, last)
        .parallel()
        .forEach(i -> iteratePlain(i, i == last ? scratch : new long[scratch.length]));
  }

  private void iteratePlain(int i, long[] words) {
    for (int word = 0; word < words.length; word++) {
      words[word] = term(i, word);
    }
    long digest = 0;
    for (int word = words.length - 1; word >= 0; word--) {
      digest = Digest.add(digest, words[word]);
    }
    outputs[i] = work.on(digest);
  }

  @Override
  public long runOn(SpeculativeLoop loop, int limit) {
    return loop.forRange(
        0,
        Math.min(limit, outputs.length),
        (epoch, i) -> {
          for (int word = 0; word < scratch.length; word++) {
            trackedScratch.set(epoch, word, term(i, word));
          }
          long digest = 0;
          for (int word = scratch.length - 1; word >= 0; word--) {
            digest = Digest.add(digest, trackedScratch.get(epoch, word));
          }
          trackedOutputs.set(epoch, i, work.on(digest));
        });
  }

  private long term(int iteration, int word) {
    return Digest.add(Digest.add(seed, iteration), word);
  }

  @Override
  public Map<String, long[]> memory() {
    return Map.of("scratch", scratch, "outputs", outputs);
  }

  @Override
  public Map<String, Object> result() {
    return Map.of("checksum", Digest.checksum(outputs));
  }
}
