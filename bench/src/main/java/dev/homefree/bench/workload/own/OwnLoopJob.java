package dev.homefree.bench.workload.own;

import dev.homefree.SpeculativeLoop;
import dev.homefree.Tx;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.own.UserClass;
import dev.homefree.bench.run.scheme.Meter;
import dev.homefree.bench.workload.Digest;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.experiment.LoopWorkload;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** One run of a user's {@link LoopWorkload}. */
final class OwnLoopJob implements LoopJob {
  private final UserClass type;
  private final OwnOptions options;
  private final LongConsumer compute;
  private LoopWorkload loop;
  private int iterations;

  OwnLoopJob(UserClass type, OwnOptions options, Meter meter) {
    this.type = type;
    this.options = options;
    this.compute = meter::charge;
    reset();
  }

  @Override
  public void reset() {
    loop = type.newInstance(LoopWorkload.class);
    iterations = loop.setUp(options);
  }

  @Override
  public long runPlain(int limit) {
    return run(
        limit,
        end -> IntStream.range(0, end).forEach(index -> loop.iterate(Tx.plain(), index, compute)));
  }

  @Override
  public long runOn(SpeculativeLoop engine, int limit) {
    return run(
        limit,
        end -> engine.forRange(0, end, (epoch, index) -> loop.iterate(epoch, index, compute)));
  }

  private long run(int limit, IntConsumer upTo) {
    int end = Math.min(limit, iterations);
    try {
      upTo.accept(end);
    } catch (RuntimeException | AssertionError thrown) {
      throw new VerificationException(type.describe(thrown));
    }
    return end;
  }

  @Override
  public Map<String, long[]> memory() {
    return Map.of("state", loop.state());
  }

  @Override
  public Map<String, Object> result() {
    return Map.of("checksum", Digest.checksum(loop.state()));
  }
}
