package dev.homefree.bench.jmh;

import dev.homefree.bench.run.JavaProcess;
import dev.homefree.bench.workload.Job;
import dev.homefree.bench.workload.Worker;
import dev.homefree.bench.workload.Xorshift;
import dev.homefree.bench.workload.micro.sets.Mix;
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
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/** Throughput of one red-black tree under each way of making its operations atomic. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Threads(2)
@Warmup(iterations = 6, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up methods.
public class TreeBenchmark {
  private static final long SEED = 1;

  /** The tree that all threads share. */
  @State(Scope.Benchmark)
  public static class Tree {
    @Param({
      "reentrant-lock",
      "synchronized",
      "read-write-lock",
      "stamped-lock",
      "skip-list",
      "scala-stm",
      "multiverse",
      "reentrant",
      "adaptive",
      "elided-read-write",
      "hle-scm",
      "tcc",
      "bulk"
    })
    public String scheme;

    @Param("2048")
    public int keys;

    @Param("20")
    public int updates;

    @Param("0")
    public int work;

    /** Rounds of work between sections. */
    @Param("0")
    public int think;

    @Param("false")
    public boolean busy;

    Job job;

    @Setup
    public void fill(BenchmarkParams run) {
      if (run.getForks() > 0) {
        JavaProcess.haltWithParent();
      }
      if (busy) {
        BusyJvm.warm();
      }
      job = Contenders.newJob(scheme, new Mix(keys, updates, work, SEED));
    }

    @TearDown
    public void verify() {
      job.verify();
    }
  }

  /** One thread's stream of operations. */
  @State(Scope.Thread)
  public static class Client {
    Worker worker;
    int think;
    long thought = 1;

    @Setup
    public void join(Tree tree, ThreadParams thread) {
      worker = tree.job.newWorker(thread.getThreadIndex());
      think = tree.think;
    }
  }

  @Benchmark
  public void operation(Client client) {
    if (client.think > 0) {
      client.thought = Xorshift.advance(client.thought, client.think);
    }
    client.worker.step();
  }
}
