package dev.homefree.bench.jmh;

import dev.homefree.SpeculativeLoop;
import dev.homefree.bench.Names;
import dev.homefree.bench.workload.LoopJob;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** {@link LoopBenchmark} with a {@link Mechanism} for its scheme, and a count of squashes. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@Fork(value = 1, jvmArgsPrepend = "-Djava.util.concurrent.ForkJoinPool.common.parallelism=1")
@Warmup(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter.
public class MechanismBenchmark {
  @Param("ledger:100:5000:sub-threads")
  public String loop;

  private final LoopBenchmark timed = new LoopBenchmark();
  private @Nullable SpeculativeLoop speculative;
  private long iterations;
  private long squashesCounted;

  /** JMH reports the sums of these over the measurement, under their names. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Counts {
    public long iterations;
    public long squashes;

    @Setup(Level.Iteration)
    public void clear() {
      iterations = 0;
      squashes = 0;
    }
  }

  @Setup
  public void prepare(BenchmarkParams run) {
    timed.load(run, LoopCell.ofLabel(loop), this::runnerOf);
  }

  private Runnable runnerOf(LoopJob job) {
    String scheme = LoopCell.schemeOfLabel(loop);
    if (scheme.equals(LoopCell.BASELINE)) {
      return LoopBenchmark.runnerOf(job, scheme);
    }
    SpeculativeLoop kept = Names.parse("the mechanism", scheme, Mechanism.class).newLoop();
    speculative = kept;
    return () -> iterations = job.runOn(kept, LoopJob.WHOLE);
  }

  @Setup(Level.Invocation)
  public void reset() {
    timed.reset();
  }

  /** Takes {@code counts} because JMH reports only the counters that a benchmark takes. */
  @Benchmark
  public void wholeLoop(Counts counts) {
    timed.wholeLoop();
    if (speculative != null) {
      long squashes = speculative.statistics().squashes();
      counts.iterations += iterations;
      counts.squashes += squashes - squashesCounted;
      squashesCounted = squashes;
    }
  }

  @TearDown(Level.Invocation)
  public void verify() {
    timed.verify();
  }
}
