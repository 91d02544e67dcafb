package dev.homefree.bench.jmh;

import dev.homefree.SpeculativeLoop;
import dev.homefree.bench.VerificationException;
import dev.homefree.bench.run.JavaProcess;
import dev.homefree.bench.workload.loops.real.RealLoop;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/** Whole runs a second of each {@link RealLoop}, on two threads. Every run's digest is checked. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@Fork(value = 1, jvmArgsPrepend = "-Djava.util.concurrent.ForkJoinPool.common.parallelism=1")
@Warmup(iterations = 6, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up method.
public class RealLoopBenchmark {
  static final String FOR = "for";
  static final String HANDLES = "handles";
  static final String PLAIN_BODY = "plain-body";

  @Param({"annealing", "dedup", "degrees", "embedding"})
  public String workload;

  @Param({FOR, HANDLES, PLAIN_BODY})
  public String scheme;

  private final SpeculativeLoop loop = SpeculativeLoop.builder().threads(2).build();
  private RealLoop real;
  private long expected;

  @Setup
  public void prepare(BenchmarkParams run) {
    if (run.getForks() > 0) {
      JavaProcess.haltWithParent();
    }
    real = Objects.requireNonNull(RealLoop.ALL.get(workload), workload).get();
    expected = real.runFor();
  }

  @Benchmark
  public void wholeLoop() {
    long digest =
        switch (scheme) {
          case HANDLES -> real.runWithHandles(loop);
          case PLAIN_BODY -> real.runPlainBody(loop);
          default -> real.runFor();
        };
    if (digest != expected) {
      throw new VerificationException(workload + " differs from its for loop");
    }
  }
}
