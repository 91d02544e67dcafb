package dev.homefree.bench.jmh;

import dev.homefree.SpeculativeLoop;
import dev.homefree.TxLongArray;
import dev.homefree.bench.workload.Digest;
import dev.homefree.bench.workload.Work;
import dev.homefree.bench.workload.Xorshift;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The heap that a loop holds while it runs, beyond its data. The counters are the result; the time
 * means nothing. There is no warm-up, which would hide whatever outlives a loop.
 */
@BenchmarkMode(Mode.SingleShotTime)
@Fork(
    value = 1,
    jvmArgsAppend = {"-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0"})
@Warmup(iterations = 0)
@Measurement(iterations = 1)
@State(Scope.Benchmark)
public class LoopMemoryBenchmark {
  private static final int TABLE_WORDS = 1 << 20;
  private static final int SAMPLES = 8;
  private static final Work WORK = new Work(600);

  @Param({"200000", "2000000"})
  public int iterations;

  /** Zero lets the loop tune itself. */
  @Param({"0", "64"})
  public int epochSize;

  /** What the loop held, and evidence that it speculated meanwhile. */
  @AuxCounters(AuxCounters.Type.EVENTS)
  @State(Scope.Thread)
  public static class Counts {
    public long peakLiveBytes;
    public long speculativeIterations;
  }

  @Benchmark
  public void runningLoop(Counts counts) {
    var table = new TxLongArray("table", TABLE_WORDS);
    int interval = Math.max(1, iterations / SAMPLES);
    var peak = new AtomicLong();
    Runnable sample = () -> peak.accumulateAndGet(Heap.liveBytes(), Math::max);
    long before = Heap.liveBytes();

    var builder = SpeculativeLoop.builder().threads(2);
    SpeculativeLoop loop = (epochSize == 0 ? builder : builder.epochSize(epochSize)).build();
    loop.forRange(
        0,
        iterations,
        (epoch, i) -> {
          int word = (int) Xorshift.scale((int) (Digest.add(0, i) >>> Integer.SIZE), TABLE_WORDS);
          table.set(epoch, word, WORK.on(table.get(epoch, word) + i));
          if (i % interval == interval / 2) {
            epoch.afterCommit(sample);
          }
        });

    counts.peakLiveBytes = peak.get() - before;
    counts.speculativeIterations = loop.statistics().speculative();
  }
}
