package dev.homefree.bench.jmh;

import dev.homefree.bench.run.JavaProcess;
import dev.homefree.bench.workload.Xorshift;
import dev.homefree.bench.workload.micro.unchanged.KeySet;
import java.util.HashMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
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
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/** Throughput of unchanged code. {@link AgentSuite} runs it without the agent and then with it. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Threads(2)
@Warmup(iterations = 6, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up methods.
public class AgentBenchmark {
  /** The set that all threads share. */
  @State(Scope.Benchmark)
  public static class Shared {
    @Param({"tree-map", "hash-map", "synchronized-tree-map", "stamped-tree-map", "jgrapht"})
    public String scheme;

    @Param("2048")
    public int keys;

    @Param("20")
    public int updates;

    KeySet set;

    /** Boxed in advance, so that the allocator is not what is measured. */
    Integer[] range;

    @Setup
    public void fill(BenchmarkParams run) {
      if (run.getForks() > 0) {
        JavaProcess.haltWithParent();
      }
      set =
          switch (scheme) {
            case "tree-map" -> new KeySet.Locked(new TreeMap<>());
            case "hash-map" -> new KeySet.Locked(new HashMap<>());
            case "synchronized-tree-map" -> new KeySet.Monitored(new TreeMap<>());
            case "stamped-tree-map" -> new KeySet.Stamped(new TreeMap<>());
            case "jgrapht" -> new KeySet.Vertices();
            default -> throw new IllegalArgumentException("no such scheme: " + scheme);
          };
      range = IntStream.range(0, 2 * keys).boxed().toArray(Integer[]::new);
      new SplittableRandom(1)
          .ints(0, range.length)
          .distinct()
          .limit(keys)
          .forEach(key -> set.add(range[key]));
    }
  }

  /** One thread's random numbers. JMH pads it. */
  @State(Scope.Thread)
  public static class Client {
    long random;

    @Setup
    public void seed(ThreadParams thread) {
      random = new SplittableRandom(thread.getThreadIndex()).nextLong() | 1;
    }
  }

  @Benchmark
  public boolean operation(Shared shared, Client client) {
    client.random = Xorshift.next(client.random);
    Integer key =
        shared
            .range[
            (int) Xorshift.scale((int) (client.random >>> Integer.SIZE), shared.range.length)];
    long halfPercent = Xorshift.scale((int) client.random, 200);
    if (halfPercent >= 2L * shared.updates) {
      return shared.set.contains(key);
    }
    if (halfPercent % 2 == 0) {
      shared.set.add(key);
    } else {
      shared.set.remove(key);
    }
    return true;
  }
}
