package dev.homefree.bench.jmh;

import dev.homefree.SpeculativeLoop;
import dev.homefree.bench.run.JavaProcess;
import dev.homefree.bench.workload.LoopJob;
import dev.homefree.bench.workload.loops.generated.Streamable;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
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

/**
 * Whole loops a second, on two threads: the caller and the common pool's one. Every loop starts
 * from the same data and is verified, neither of which is timed.
 */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@Fork(value = 1, jvmArgsPrepend = "-Djava.util.concurrent.ForkJoinPool.common.parallelism=1")
@Warmup(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter and calls the set-up methods.
public class LoopBenchmark {
  /** Workload, size, work and scheme in one, since not every combination of them is legal. */
  @Param("ledger:10000:5000:adaptive")
  public String loop;

  private LoopJob job;
  private LoopJob reference;
  private Runnable wholeLoop;

  @Setup
  public void prepare(BenchmarkParams run) {
    load(run, LoopCell.ofLabel(loop), loaded -> runnerOf(loaded, LoopCell.schemeOfLabel(loop)));
  }

  void load(BenchmarkParams run, LoopCell cell, Function<LoopJob, Runnable> runner) {
    if (run.getForks() > 0) {
      JavaProcess.haltWithParent();
    }
    reference = cell.newJob();
    reference.runPlain(LoopJob.WHOLE);
    job = cell.newJob();
    wholeLoop = runner.apply(job);
  }

  static Runnable runnerOf(LoopJob job, String scheme) {
    return switch (scheme) {
      case LoopCell.BASELINE -> () -> job.runPlain(LoopJob.WHOLE);
      case LoopCell.STREAM -> ((Streamable) job)::runAsStream;
      case LoopCell.SPECULATIVE -> {
        SpeculativeLoop kept = SpeculativeLoop.builder().threads(2).build();
        yield () -> job.runOn(kept, LoopJob.WHOLE);
      }
      default -> throw new IllegalArgumentException("no such scheme: " + scheme);
    };
  }

  @Setup(Level.Invocation)
  public void reset() {
    job.reset();
  }

  @Benchmark
  public void wholeLoop() {
    wholeLoop.run();
  }

  @TearDown(Level.Invocation)
  public void verify() {
    job.verifyAgainst(reference);
  }
}
